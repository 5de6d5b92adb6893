// Runs every file in bench/cases, or those named. It ends with status 1 if an answer is wrong or a target is missed.
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { messageOf } from '../src/support/errors.ts';
import { type Bench, type Case, Skipped } from './support/case.ts';
import { printTargets, type Target } from './support/tables.ts';

const CASES = join(import.meta.dirname, 'cases');
const RESULTS = join(import.meta.dirname, 'results');
const USAGE =
  'Usage: npm run bench -- [case…] [--pomdp-solve PATH] [--sarsop PATH] [--rddlsim PATH] [--only PATTERN] [--results FOLDER]';

/** npm runs scripts in the package's folder, and leaves the user's in INIT_CWD. */
const usersPath = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);

function peerAt(flag: string, path: string | undefined): string | null {
  if (path === undefined) return null;
  const file = usersPath(path);
  if (!existsSync(file)) throw new Error(`--${flag} names ${file}, which does not exist.`);
  return file;
}

function readArguments(): { names: string[] } & Pick<Bench, 'peers' | 'portion'> {
  const { values, positionals } = parseArgs({
    options: {
      'pomdp-solve': { type: 'string' },
      sarsop: { type: 'string' },
      rddlsim: { type: 'string' },
      only: { type: 'string', default: '' },
      results: { type: 'string', default: RESULTS },
    },
    allowPositionals: true,
  });
  const known = readdirSync(CASES)
    .filter((file) => file.endsWith('.ts'))
    .map((file) => basename(file, '.ts'));
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no case "${unknown}". The cases are ${known.join(', ')}.`);
  return {
    names: positionals.length > 0 ? positionals : known,
    peers: {
      pomdpSolve: peerAt('pomdp-solve', values['pomdp-solve']),
      sarsop: peerAt('sarsop', values.sarsop),
      rddlsim: peerAt('rddlsim', values.rddlsim),
    },
    portion: { only: new RegExp(values.only), results: usersPath(values.results) },
  };
}

/** Says in a few words how the case ended. */
async function runCase(name: string, given: Pick<Bench, 'peers' | 'portion'>): Promise<string> {
  console.log(`\n## ${name}\n`);
  const targets: Target[] = [];
  const scratch = mkdtempSync(join(tmpdir(), 'fpomdp-bench-'));
  const bench: Bench = { ...given, scratch, target: (target) => void targets.push(target) };
  try {
    const { run }: Case = await import(pathToFileURL(join(CASES, `${name}.ts`)).href);
    await run(bench);
  } catch (error) {
    console.log(error instanceof Skipped ? error.message : error);
    if (error instanceof Skipped) return `skipped. ${error.message}`;
    process.exitCode = 1;
    return `FAILED. ${messageOf(error).split('\n')[0]}`;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  const met = printTargets(targets);
  if (met < targets.length) process.exitCode = 1;
  return `answers checked, ${met} of ${targets.length} targets met`;
}

try {
  const { names, ...given } = readArguments();
  console.log(`${cpus()[0]?.model ?? process.arch}, ${availableParallelism()} cores, Node ${process.version}`);
  const endings: string[] = [];
  for (const name of names) endings.push(`${name}: ${await runCase(name, given)}`);
  console.log(endings.join('\n'));
} catch (error) {
  console.error(`${messageOf(error)}\n${USAGE}`);
  process.exitCode = 2;
}
