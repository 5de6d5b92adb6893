import { FpomdpError } from '../support/errors.ts';

const BYTE_ORDER_MARKS = [
  { bytes: [0xef, 0xbb, 0xbf], encoding: 'utf-8' },
  { bytes: [0xff, 0xfe], encoding: 'utf-16le' },
  { bytes: [0xfe, 0xff], encoding: 'utf-16be' },
];

const NOT_PLAIN_TEXT = [
  { bytes: [0x1f, 0x8b], reason: 'It is compressed with gzip: unpack it first.' },
  { bytes: [0x50, 0x4b, 3, 4], reason: 'It is a ZIP archive or an office document, not plain text.' },
  { bytes: [0xff, 0xfe, 0, 0], reason: 'It is in UTF-32: save it as UTF-8.' },
  { bytes: [0, 0, 0xfe, 0xff], reason: 'It is in UTF-32: save it as UTF-8.' },
  { bytes: [0x7b, 0x5c, 0x72, 0x74, 0x66], reason: 'It is rich text (RTF): save it as plain text.' },
];

const SAMPLE_BYTES = 4096;

/** Where Windows-1252 differs from Latin-1, from 0x80 up. Some releases of Node decode the one as the other. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/**
 * The text of a file, without its byte-order mark. The bytes decide, and an XML declaration is believed only where
 * they are not UTF-8, since real files declare Latin-1 over UTF-8. Throws FpomdpError for what is not text.
 */
export function decodeText(bytes: Uint8Array): string {
  const opensWith = (mark: { bytes: number[] }): boolean => mark.bytes.every((byte, at) => bytes[at] === byte);
  const foreign = NOT_PLAIN_TEXT.find(opensWith);
  if (foreign !== undefined) throw new FpomdpError(foreign.reason);
  const encoding = BYTE_ORDER_MARKS.find(opensWith)?.encoding ?? unmarkedUtf16(bytes.subarray(0, SAMPLE_BYTES));
  const text = encoding ? new TextDecoder(encoding).decode(bytes) : (strictly('utf-8', bytes) ?? inCodePage(bytes));
  if (text.slice(0, SAMPLE_BYTES).includes('\0')) throw new FpomdpError('It holds binary data, not text.');
  return text;
}

/** In UTF-16, every digit, space and line break has a zero byte, always on the same side. */
function unmarkedUtf16(sample: Uint8Array): string | undefined {
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  const [even, odd] = zeros;
  if (Math.abs(even - odd) <= sample.length / 20) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Undefined if the encoding is unknown or the bytes do not follow it. */
function strictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function inCodePage(bytes: Uint8Array): string {
  const western = new TextDecoder('latin1')
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]);
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(western.slice(0, SAMPLE_BYTES))?.[1];
  const isWestern = /^(?:utf|ucs|latin-?1$|iso-?8859-1$|(?:us-)?ascii|(?:windows-|cp)1252)/i.test(declared ?? 'utf');
  return (isWestern ? mostlyUtf8(bytes) : strictly(declared!, bytes)) ?? western;
}

/** UTF-8 into which a few bytes of a code page were pasted. Those become U+FFFD, and the names stay whole. */
function mostlyUtf8(bytes: Uint8Array): string | undefined {
  const text = new TextDecoder().decode(bytes);
  let balance = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 0x7f) balance += code === 0xfffd ? -1 : 1;
  }
  return balance >= 0 ? text : undefined;
}
