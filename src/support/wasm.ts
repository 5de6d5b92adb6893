import { bytesOfBase64 } from './base64.ts';
import { lookUpOrMake } from './memo.ts';

const modules = new Map<string, WebAssembly.Module>();

/** A kernel that the build embedded in base 64. Each thread compiles it once. */
export function compiledModule(binary: string): WebAssembly.Module {
  return lookUpOrMake(modules, binary, () => new WebAssembly.Module(bytesOfBase64(binary)));
}
