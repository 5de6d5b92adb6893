import { lookUpOrMake } from './memo.ts';

const modules = new Map<string, WebAssembly.Module>();

/** A kernel that the build embedded in base 64. Each thread compiles it once. */
export function compiledModule(binary: string): WebAssembly.Module {
  return lookUpOrMake(modules, binary, () => {
    const text = atob(binary);
    const bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    return new WebAssembly.Module(bytes);
  });
}
