import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const ROOT = dirname(import.meta.dirname);
export const DIST = join(ROOT, 'dist');

export function readManifest(folder = ROOT): Record<string, any> {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** Runs a script with this Node, with no shell between. If it fails, so does this process. */
export function runNode(args: readonly string[], options: SpawnSyncOptions = {}): void {
  const { status } = spawnSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit', ...options });
  if (status !== 0) process.exit(status ?? 1);
}

/** The script behind a command of an installed package. */
export function binOf(packageName: string, command: string): string {
  const folder = join(ROOT, 'node_modules', packageName);
  return join(folder, readManifest(folder).bin[command]);
}

/** A program that starts during a build sees the old file or the new one, never a part. */
export function replaceFile(path: string, contents: string | Uint8Array, mode = 0o644): void {
  if (existsSync(path) && readFileSync(path).equals(Buffer.from(contents))) return;
  mkdirSync(dirname(path), { recursive: true });
  const temporary = `${path}.${process.pid}.tmp`;
  writeFileSync(temporary, contents, { mode });
  renameSync(temporary, path);
}

export const VSIX = join(ROOT, `fpomdp-${readManifest().version}.vsix`);
