import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { FileExistsError, onFile } from '../node/files.ts';
import type { Flags } from './flags.ts';

/** Refuses before the work rather than after it. The write itself checks again. */
export function requireWritable(path: string, { force }: Flags): void {
  if (!force && existsSync(path)) throw new FileExistsError(`${path} exists already.`);
  onFile('write', path, () => accessSync(dirname(path), constants.W_OK));
}
