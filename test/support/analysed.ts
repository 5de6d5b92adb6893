import assert from 'node:assert/strict';
import { analyze } from '../../src/analysis/analyze.ts';
import { parseScheme, readFpomdp } from '../../src/language/read.ts';
import { NO_BUDGET } from '../../src/model/problem.ts';
import { createEngine } from '../../src/node/threads/create-engine.ts';
import { textOf } from './files.ts';

export const engine = await createEngine({});

export function problemFrom(text, overrides = {}) {
  const { problem, findings } = readFpomdp(text, overrides);
  assert.ok(problem, findings.map(({ message }) => message).join('\n'));
  return problem;
}

/** The path is from the project's root. */
export function problemIn(path, overrides = {}) {
  return problemFrom(textOf(path), overrides);
}

export function problemOf(model) {
  return { model, schemes: [], budget: NO_BUDGET, requirements: [] };
}

/** With `scheme` as text, only that scheme is judged. */
export function analysed(problem, { scheme, ...options }: Record<string, unknown> = {}) {
  if (scheme === undefined) return analyze(problem, options, engine);
  const named = typeof scheme === 'string' ? parseScheme(scheme, problem) : { name: 'given', approximation: scheme };
  return analyze({ ...problem, schemes: [], requirements: [] }, { ...options, scheme: named }, engine);
}
