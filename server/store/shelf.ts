// Named entries of bytes, in a folder that several servers may share. An entry is written under another name and then
// renamed, so a reader sees all of it or none, and no lock is needed. One that is damaged, or that another version
// wrote, counts as missing. Without a folder, or where it cannot be written, the latest entries are held in memory.
// It does not use `writeTextFile`, which would hold up the server's thread until the disk has the file.

import { randomUUID, subtle } from 'node:crypto';
import fs from 'node:fs/promises';
import { join } from 'node:path';
import { MEGABYTE } from '../../src/node/machine.ts';

const MAX_ENTRIES_IN_MEMORY = 24;
const MAX_BYTES_IN_MEMORY = 128 * MEGABYTE;
/** A solution and its results stay in memory whatever their size, so that the model in hand loses nothing. */
const LEAST_ENTRIES_IN_MEMORY = 2;
/** Each edit of a model leaves entries, and all are looked at to find the oldest. */
const MAX_FILES = 400;
const ENTRY = '.kept';
const DRAFT = '.kept-draft';
const HASH_LENGTH = 32;

export interface Entry {
  /** A little JSON about the bytes. */
  readonly label: unknown;
  readonly bytes: Uint8Array;
}

interface ShelfSettings {
  readonly folder: string | null;
  readonly maxMegabytes: number;
}

export class Shelf {
  readonly #version: string;
  readonly #settings: () => ShelfSettings;
  /** Those that are not on the disk, the latest last. */
  readonly #held = new Map<string, Entry>();
  #writing: Promise<unknown> = Promise.resolve();

  constructor(version: string, settings: () => ShelfSettings) {
    this.#version = version;
    this.#settings = settings;
  }

  async get(name: string): Promise<Entry | null> {
    const held = this.#held.get(name);
    if (held !== undefined) this.#hold(name, held);
    return held ?? this.#read(name).catch(() => null);
  }

  /** The entry can be had at once, and reaches the disk later. */
  put(name: string, entry: Entry): void {
    this.#hold(name, entry);
    this.#writing = this.#writing.then(() => this.#write(name, entry)).catch(() => {});
  }

  async flush(): Promise<void> {
    await this.#writing;
  }

  /** Returns the bytes that it freed. */
  async clear(): Promise<number> {
    const held = [...this.#held.values()].map(({ bytes }) => bytes.length);
    this.#held.clear();
    await this.flush();
    const files = await this.#files();
    await Promise.all(files.map(({ path }) => fs.rm(path, { force: true })));
    return [...held, ...files.map(({ size }) => size)].reduce((sum, size) => sum + size, 0);
  }

  #hold(name: string, entry: Entry): void {
    this.#held.delete(name);
    this.#held.set(name, entry);
    let bytes = 0;
    for (const [newer, [other, held]] of [...this.#held].reverse().entries()) {
      bytes += held.bytes.length;
      const fits = newer < MAX_ENTRIES_IN_MEMORY && bytes <= MAX_BYTES_IN_MEMORY;
      if (!fits && newer >= LEAST_ENTRIES_IN_MEMORY) this.#held.delete(other);
    }
  }

  /** A file is a line of JSON, the bytes, and a hash of both. */
  async #read(name: string): Promise<Entry | null> {
    const { folder } = this.#settings();
    if (folder === null) return null;
    const path = join(folder, name + ENTRY);
    const file = await fs.readFile(path);
    const [lineEnd, end] = [file.indexOf('\n') + 1, file.length - HASH_LENGTH];
    const [line, bytes] = [file.subarray(0, lineEnd), file.subarray(lineEnd, end)];
    const { version, label } = JSON.parse(line.toString());
    if (version !== this.#version || !file.subarray(end).equals(await hashOf(line, bytes))) return null;
    await fs.utimes(path, new Date(), new Date()).catch(() => {});
    return { label, bytes };
  }

  async #write(name: string, entry: Entry): Promise<void> {
    const { folder, maxMegabytes } = this.#settings();
    if (folder === null || this.#held.get(name) !== entry) return;
    const line = Buffer.from(`${JSON.stringify({ version: this.#version, label: entry.label })}\n`);
    const maxBytes = maxMegabytes * MEGABYTE;
    if (line.length + entry.bytes.length + HASH_LENGTH <= maxBytes) {
      const draft = join(folder, randomUUID() + DRAFT);
      try {
        await fs.mkdir(folder, { recursive: true });
        await fs.writeFile(draft, [line, entry.bytes, await hashOf(line, entry.bytes)]);
        await fs.rename(draft, join(folder, name + ENTRY));
      } finally {
        await fs.rm(draft, { force: true });
      }
      if (this.#held.get(name) === entry) this.#held.delete(name);
    }
    await this.#trim(maxBytes);
  }

  /** Removes the files that were used longest ago, with any draft that an ended process left among them. */
  async #trim(maxBytes: number): Promise<void> {
    let bytes = 0;
    for (const [newer, { path, size }] of (await this.#files()).sort((a, b) => b.used - a.used).entries()) {
      bytes += size;
      if (bytes > maxBytes || newer >= MAX_FILES) await fs.rm(path, { force: true });
    }
  }

  /** Only our own. Another server may remove one at any moment. */
  async #files(): Promise<{ path: string; size: number; used: number }[]> {
    const { folder } = this.#settings();
    const names = folder === null ? [] : await fs.readdir(folder).catch(() => []);
    const paths = names
      .filter((name) => name.endsWith(ENTRY) || name.endsWith(DRAFT))
      .map((name) => join(folder!, name));
    const stats = await Promise.all(paths.map((path) => fs.stat(path).catch(() => null)));
    return stats.flatMap((one, at) => (one?.isFile() ? { path: paths[at], size: one.size, used: one.mtimeMs } : []));
  }
}

/** It runs off the server's thread, which goes on answering. */
async function hashOf(line: Uint8Array, bytes: Uint8Array): Promise<Uint8Array> {
  const inner = new Uint8Array(await subtle.digest('SHA-256', bytes as Uint8Array<ArrayBuffer>));
  return new Uint8Array(await subtle.digest('SHA-256', Buffer.concat([line, inner])));
}
