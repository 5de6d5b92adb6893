import fs from 'node:fs';
import path from 'node:path';
import { decodeText } from '../formats/decode.ts';
import { FpomdpError, messageOf } from '../support/errors.ts';
import type { SourceFile } from '../support/finding.ts';
import { LIMITS } from '../support/limits.ts';
import { MEGABYTE } from './machine.ts';

/** A file cannot be read or written. The message names it, and the cause. */
export class FileError extends FpomdpError {
  override name = 'FileError';
}

/** The file is there already, and nobody asked to replace it. Each caller adds its own way of asking. */
export class FileExistsError extends FileError {
  override name = 'FileExistsError';
}

const CAUSES: Record<string, string> = {
  EACCES: 'Permission is denied.',
  EPERM: 'Permission is denied.',
  EISDIR: 'It is a folder.',
  ENOTDIR: 'A part of its path is not a folder.',
  ENAMETOOLONG: 'Its name is too long.',
  ELOOP: 'Its symbolic links form a loop.',
  ENOSPC: 'The disk is full.',
  EDQUOT: 'The disk quota is used up.',
  EFBIG: 'It would be larger than the system allows.',
  EROFS: 'The disk is read-only.',
  EBUSY: 'Another program is using it.',
};

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

/** Puts the system's error into words. */
export function fileError(verb: 'read' | 'write', file: string, error: unknown): FileError {
  const code = codeOf(error);
  if (code === 'EEXIST') return new FileExistsError(`${file} exists already.`);
  const missing = verb === 'read' ? 'There is no such file.' : 'Its folder does not exist.';
  return new FileError(`Cannot ${verb} ${file}. ${code === 'ENOENT' ? missing : (CAUSES[code] ?? messageOf(error))}`);
}

/** Runs a step on one file, and throws FileError if it fails. */
export function onFile<Result>(verb: 'read' | 'write', file: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw fileError(verb, file, error);
  }
}

function failWith(code: string): never {
  throw Object.assign(new Error(code), { code });
}

/** The decoded text. Throws FileError. */
export function readTextFile(file: string, maxBytes: number = LIMITS.fileBytes): string {
  return onFile('read', file, () => {
    const descriptor = fs.openSync(file, 'r');
    try {
      return decodeText(readBytes(descriptor, maxBytes));
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

const CHUNK_BYTES = 2 ** 16;

/** A pipe has no size, so the limit is also checked while reading. */
function readBytes(descriptor: number, maxBytes: number): Uint8Array {
  const stats = fs.fstatSync(descriptor);
  if (stats.isDirectory()) failWith('EISDIR');
  const chunks: Uint8Array[] = [];
  for (let total = 0; Math.max(total, stats.size) <= maxBytes;) {
    const chunk = Buffer.allocUnsafe(Math.max(stats.size - total, CHUNK_BYTES));
    const length = fs.readSync(descriptor, chunk);
    if (length === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
    chunks.push(length < CHUNK_BYTES ? Buffer.from(chunk.subarray(0, length)) : chunk.subarray(0, length));
    total += length;
  }
  throw new Error(`It is larger than the limit of ${maxBytes / MEGABYTE} MB.`);
}

export interface WriteOptions {
  readonly overwrite?: boolean;
}

/** Writes UTF-8, atomically: after a failure the old file is whole. Throws FileExistsError or another FileError. */
export function writeTextFile(file: string, text: string, options: WriteOptions = {}): void {
  writeTextFiles([{ path: file, text }], options);
}

/** As `writeTextFile`, but no file is put in place until all of them are on the disk. */
export function writeTextFiles(files: readonly SourceFile[], { overwrite = false }: WriteOptions = {}): void {
  const targets = files.map((file) => onFile('write', file.path, () => targetOf(file.path, overwrite)));
  const drafts: string[] = [];
  try {
    files.forEach((file, at) =>
      onFile('write', file.path, () => {
        const draft = path.join(path.dirname(targets[at].path), `.fpomdp-${crypto.randomUUID()}.tmp`);
        const descriptor = fs.openSync(draft, 'wx');
        drafts.push(draft);
        fill(descriptor, file.text, targets[at].mode);
      }),
    );
    files.forEach((file, at) => onFile('write', file.path, () => publish(drafts[at], targets[at].path, overwrite)));
  } finally {
    for (const draft of drafts) fs.rmSync(draft, { force: true });
  }
}

/** Throws what writing the file would, so that long work is refused before it starts. The write checks again. */
export function requireWritable(file: string, { overwrite = false }: WriteOptions = {}): void {
  onFile('write', file, () => fs.accessSync(path.dirname(targetOf(file, overwrite).path), fs.constants.W_OK));
}

/** A file that is replaced keeps its permissions, and a symbolic link to it stays one. */
function targetOf(file: string, overwrite: boolean): { path: string; mode?: number } {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (stats === undefined) return { path: file };
  if (stats.isDirectory()) failWith('EISDIR');
  if (!stats.isFile()) throw new Error('It is not a regular file.');
  if (!overwrite) failWith('EEXIST');
  fs.accessSync(file, fs.constants.W_OK);
  return { path: fs.realpathSync(file), mode: stats.mode };
}

function fill(descriptor: number, text: string, mode: number | undefined): void {
  try {
    if (mode !== undefined) fs.fchmodSync(descriptor, mode);
    fs.writeFileSync(descriptor, text);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Windows refuses to replace a file that another program has open, and virus scanners open every new one briefly. */
const WHILE_HELD = ['EPERM', 'EACCES', 'EBUSY'];
/** They add up to about two seconds. */
const PAUSES_MS = [10, 20, 40, 80, 160, 320, 640, 640];

function rename(draft: string, target: string): void {
  for (const pause of [...PAUSES_MS, null]) {
    try {
      return fs.renameSync(draft, target);
    } catch (error) {
      if (process.platform !== 'win32' || !WHILE_HELD.includes(codeOf(error))) throw error;
      // Permission to write was checked before, and shown by the draft.
      if (pause === null) failWith('EBUSY');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

function publish(draft: string, target: string, overwrite: boolean): void {
  if (overwrite) return rename(draft, target);
  try {
    // Unlike a rename, this fails if the file has appeared since it was looked for.
    fs.linkSync(draft, target);
  } catch (error) {
    // Some file systems have no hard links.
    if (codeOf(error) === 'EEXIST' || fs.existsSync(target)) failWith('EEXIST');
    rename(draft, target);
  }
}
