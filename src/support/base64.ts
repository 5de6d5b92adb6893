/** The bytes that one call of `String.fromCharCode` takes as arguments. */
const CHUNK = 8192;

export function base64Of(bytes: Uint8Array): string {
  let binary = '';
  for (let from = 0; from < bytes.length; from += CHUNK) {
    binary += Reflect.apply(String.fromCharCode, null, bytes.subarray(from, from + CHUNK));
  }
  return btoa(binary);
}

/** It throws as `atob` does if the text is not in base 64. */
export function bytesOfBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}
