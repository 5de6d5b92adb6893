// A sweep's points: every combination of the varied values, in every file.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { readModel } from '../formats/read.ts';
import type { Folder, Overrides, Problem, Reading } from '../model/problem.ts';
import { joinedOverrides } from '../options/given.ts';
import { MOST_POINTS, type Variations, type VariedValue } from '../options/sweep-rules.ts';
import { OPTIONS } from '../options/table.ts';
import { diagnosticHeading, diagnosticsOf } from '../present/diagnostics.ts';
import { variedText } from '../present/sweep.ts';
import { messageOf, UsageError } from '../support/errors.ts';
import type { SourceFile } from '../support/finding.ts';
import { countText } from '../support/words.ts';

const FINDINGS_LISTED = 3;

/** The text is read once, so that an edit during a sweep cannot mix two models. */
export interface SweptFile extends SourceFile {
  readonly folder?: Folder;
  /** Those that all its points share. */
  readonly overrides: Overrides;
}

export interface Point {
  readonly file: SweptFile;
  readonly constants: Readonly<Record<string, VariedValue>>;
}

/** These names are varied as the options that they are, and never as constants. */
export function isTiming(name: string): name is 'horizon' | 'discount' {
  return name === 'horizon' || name === 'discount';
}

function checkValues(name: string, values: readonly VariedValue[]): void {
  const rule = isTiming(name) ? OPTIONS[name].rule : null;
  const wrong = values.find((value) => (rule === null ? value === null : !rule.accepts(value)));
  if (wrong === undefined) return;
  throw new UsageError(`${name} must be ${rule?.expects ?? 'a number, true or false'}, not ${variedText(wrong)}.`);
}

/** Throws UsageError for values that no model could take, and for a name that none of the files has. */
export async function pointsOf(files: readonly SweptFile[], vary: Variations): Promise<Point[]> {
  const axes = Object.entries(vary).map(([name, values]) => [name, [...new Set(values)]] as const);
  const count = axes.reduce((product, [, values]) => product * values.length, files.length);
  if (count > MOST_POINTS) {
    throw new UsageError(`The sweep has ${countText(count)} points, and the limit is ${countText(MOST_POINTS)}.`);
  }
  let combinations: Point['constants'][] = [{}];
  for (const [name, values] of axes) {
    checkValues(name, values);
    combinations = combinations.flatMap((earlier) => values.map((value) => ({ ...earlier, [name]: value })));
  }
  await requireKnownNames(files.map((file) => ({ file, constants: combinations[0] })));
  return files.flatMap((file) => combinations.map((constants) => ({ file, constants })));
}

async function requireKnownNames(firstOfEachFile: readonly Point[]): Promise<void> {
  let complaint: string | undefined;
  for (const point of firstOfEachFile) {
    const unknown = (await readingAt(point)).findings.find(({ code }) => code === 'unknown-constant');
    if (unknown === undefined) return;
    complaint ??= `The sweep does not fit ${point.file.path}: ${unknown.message}`;
  }
  throw new UsageError(complaint ?? 'A sweep needs at least one model.');
}

function readingAt({ file, constants }: Point): Promise<Reading> {
  const entries = Object.entries(constants);
  const varied = {
    ...Object.fromEntries(entries.filter(([name]) => isTiming(name))),
    constants: Object.fromEntries(entries.filter(([name]) => !isTiming(name))),
  };
  return readModel(file.path, file.text, joinedOverrides(file.overrides, varied as Overrides), file.folder);
}

/** Without a problem, the notes are the model's errors at this point. With one, they are its warnings. */
export async function readPoint(point: Point): Promise<{ problem: Problem | null; notes: string[] }> {
  // Reading holds the thread, and a request to stop must get through between two points.
  await nextTurn();
  try {
    const { problem, findings } = await readingAt(point);
    const telling = findings.filter(({ severity }) => severity === (problem === null ? 'error' : 'warning'));
    const diagnostics = diagnosticsOf(point.file.path, point.file.text, telling.slice(0, FINDINGS_LISTED));
    return { problem, notes: diagnostics.map(diagnosticHeading) };
  } catch (error) {
    return { problem: null, notes: [messageOf(error)] };
  }
}
