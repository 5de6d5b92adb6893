import { once } from 'node:events';
import { type Reply, startDialogue } from '../../agent/json-lines.ts';
import { parsePolicy } from '../../agent/policy-file/parse.ts';
import { splitFileName } from '../../formats/detect.ts';
import type { Policy } from '../../model/value-function.ts';
import { readTextFile } from '../../node/files.ts';
import { FpomdpError, UsageError } from '../../support/errors.ts';
import { EXIT, type ExitStatus } from '../exit.ts';
import { type Flags, monitorFrom } from '../flags.ts';
import { print } from '../terminal.ts';

/** Enough to name every variable of the largest model. Input that never ends a line cannot fill the memory. */
const LONGEST_LINE = 2 ** 24;

export async function main([path]: string[], flags: Flags): Promise<ExitStatus> {
  const monitor = monitorFrom(flags);
  const dialogue = startDialogue(policyAt(path), { monitor, seed: flags.seed });
  await say(dialogue.opening);
  for await (const line of linesOf(process.stdin.setEncoding('utf8'))) {
    await say(line === null ? { error: `The line is longer than ${LONGEST_LINE} characters.` } : dialogue.answer(line));
  }
  return EXIT.done;
}

function policyAt(path: string): Policy {
  const text = readTextFile(path);
  try {
    return parsePolicy(text);
  } catch (error) {
    if (!(error instanceof FpomdpError)) throw error;
    const advice = splitFileName(path).extension.endsWith('json')
      ? ''
      : ' "fpomdp export MODEL policy.json" writes a policy to run.';
    throw new UsageError(`${path}: ${error.message}${advice}`);
  }
}

async function say(reply: Reply | null): Promise<void> {
  if (reply !== null) print([JSON.stringify(reply)]);
  if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain');
}

/** Null stands for a line that is too long. Only a line feed ends a line, since JSON may hold other separators. */
async function* linesOf(chunks: AsyncIterable<string>): AsyncGenerator<string | null> {
  let line: string | null = '';
  for await (const chunk of chunks) {
    for (const [at, piece] of chunk.split('\n').entries()) {
      if (at > 0) {
        yield line;
        line = '';
      }
      line = line === null || line.length + piece.length > LONGEST_LINE ? null : line + piece;
    }
  }
  if (line !== '') yield line;
}
