import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { readModel } from '../../src/formats/read.ts';
import { writeModel } from '../../src/formats/write.ts';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { flatten } from '../../src/model/flat-model.ts';
import { NO_BUDGET } from '../../src/model/problem.ts';
import { readTextFile } from '../../src/node/files.ts';
import { createEngine } from '../../src/node/threads/create-engine.ts';
import { solveExact } from '../../src/solve/exact/value-iteration.ts';
import { lineAt } from '../../src/support/finding.ts';
import { exampleFile, textOf } from '../support/files.ts';

/** What is known of the public models, which lie outside the project. */
export const CORPUS = JSON.parse(textOf('test/reference/corpus.json'));

const engine = await createEngine();

export function solve(model) {
  const { valueFunction, limit } = solveExact(model, {}, engine);
  assert.equal(limit, null);
  return valueFunction;
}

export const valueOf = (model) => valueAtStart(model, solve(model));

export const problemOf = (model) => ({ model, schemes: [], budget: NO_BUDGET, requirements: [] });

export function modelOf(reading) {
  assert.deepEqual(
    reading.findings.filter(({ severity }) => severity === 'error'),
    [],
  );
  return reading.problem.model;
}

export const readFile = (file, overrides?) => readModel(file, readTextFile(file), overrides);

export const exampleModel = async (name, overrides?) => modelOf(await readFile(exampleFile(name), overrides));

/** Writes the model and reads it again, with the horizon that a note asks for. */
export async function converted(model, format) {
  const { text, notes } = writeModel(problemOf(model), format);
  const horizon = /-horizon (\d+)/.exec(notes.join())?.[1] ?? (format === 'pomdpx' ? model.horizon : null);
  return modelOf(await readModel(`model.${format}`, text, horizon === null ? {} : { horizon: Number(horizon) }));
}

/** The model over listed states, in plain arrays: T and O by action and row, R by action and state. */
export function matrices(model) {
  const flat = flatten(model);
  const dense = ({ starts, columns, values }, width) =>
    Array.from({ length: flat.states.count }, (_, row) => {
      const cells = Array.from({ length: width }, () => 0);
      for (let at = starts[row]; at < starts[row + 1]; at++) cells[columns[at]] = tidy(values[at]);
      return cells;
    });
  return {
    start: Array.from(flat.initial, tidy),
    T: flat.actions.map(({ transitions }) => dense(transitions, flat.states.count)),
    O: flat.actions.map(({ observations }) => dense(observations, flat.observations.count)),
    R: flat.actions.map(({ rewards }) => Array.from(rewards, tidy)),
  };
}

const tidy = (value) => Number(value.toFixed(10)) + 0;

/** The text marks each expected finding as ⟦its place⟧. `expected` has "severity: message" patterns, in that order. */
export function checkFindings(read, marked, ...expected) {
  const text = marked.replace(/[⟦⟧]/g, '');
  const reading = read(text);
  const found = reading.findings.map(({ severity, message }) => `${severity}: ${message}`);
  assert.equal(found.length, expected.length, found.join('\n'));
  found.forEach((line, at) => assert.match(line, expected[at]));
  const spans = [...marked.matchAll(/⟦([^⟧]*)⟧/g)].map((match, at) => ({
    start: match.index - 2 * at,
    end: match.index - 2 * at + match[1].length,
  }));
  const shown = ({ start, end }) => `line ${lineAt(text, start)} at ${start}: ${text.slice(start, end)}`;
  assert.deepEqual([...new Set(reading.findings.map(({ span }) => shown(span)))], spans.map(shown));
  assert.equal(
    reading.problem === null,
    found.some((line) => line.startsWith('error')),
  );
  return reading;
}

export const samplePath = (name) => path.join(import.meta.dirname, 'samples', name);

export const sampleText = (name) => fs.readFileSync(samplePath(name), 'utf8');
