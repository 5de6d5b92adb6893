import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { after } from 'node:test';
import { DIST, ROOT } from '../../scripts/project.ts';
import { scratch } from './files.ts';

/** Where commands run. It holds a copy of the examples, and its name has a space. */
export const folder = scratch({ after });
cpSync(join(ROOT, 'examples'), join(folder, 'examples'), { recursive: true });

export function start(args, nodeFlags = []) {
  const child = spawn(process.execPath, [...nodeFlags, join(DIST, 'cli.cjs'), ...args], { cwd: folder });
  const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { child, result: ended.then(([stdout, stderr, [status]]) => ({ stdout, stderr, status })) };
}

/** Runs the built command line. */
export function fpomdp(...args) {
  return start(args).result;
}

export async function jsonOf(...args) {
  return JSON.parse((await fpomdp(...args, '--json')).stdout);
}
