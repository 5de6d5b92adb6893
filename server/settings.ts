import { availableParallelism } from 'node:os';
import { type AnalysisOptions, DEFAULT_MEMORY_MEGABYTES } from '../src/analysis/options.ts';
import type { Budget, Problem } from '../src/model/problem.ts';
import type { JobSpec } from '../src/node/jobs/messages.ts';

export interface Settings {
  readonly trigger: 'onChange' | 'onSave' | 'manual';
  readonly backgroundSeconds: number;
  readonly commandSeconds: number;
  readonly memoryMegabytes: number;
  /** Zero is all cores but one. */
  readonly threads: number;
  readonly method: 'auto' | 'exact' | 'point';
  readonly maxConstraints: number | null;
  readonly maxMarginal: number | null;
}

export const DEFAULT_SETTINGS: Settings = {
  trigger: 'onChange',
  backgroundSeconds: 10,
  commandSeconds: 120,
  memoryMegabytes: DEFAULT_MEMORY_MEGABYTES,
  threads: 0,
  method: 'auto',
  maxConstraints: null,
  maxMarginal: null,
};

interface Rule {
  readonly expected: string;
  accepts(value: unknown): boolean;
}

function oneOf(...choices: string[]): Rule {
  return { expected: `one of ${choices.join(', ')}`, accepts: (value) => choices.includes(value as string) };
}

function wholeFrom(least: number): Rule {
  const accepts = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= least;
  return { expected: `a whole number from ${least} up`, accepts };
}

const SECONDS: Rule = { expected: 'a positive number', accepts: (value) => typeof value === 'number' && value > 0 };

const RULES: Readonly<Record<keyof Settings, Rule>> = {
  trigger: oneOf('onChange', 'onSave', 'manual'),
  backgroundSeconds: SECONDS,
  commandSeconds: SECONDS,
  memoryMegabytes: wholeFrom(64),
  threads: wholeFrom(0),
  method: oneOf('auto', 'exact', 'point'),
  maxConstraints: wholeFrom(1),
  maxMarginal: wholeFrom(1),
};

/** From the `fpomdp` section of an editor's configuration. A wrong value is reported, and its default used. */
export function settingsFrom(section: unknown, complain: (message: string) => void): Settings {
  const settings: Record<string, unknown> = {};
  for (const [name, { expected, accepts }] of Object.entries(RULES)) {
    const value = (section as Record<string, unknown> | null | undefined)?.[name] ?? null;
    if (value === null) continue;
    if (accepts(value)) settings[name] = value;
    else complain(`The setting fpomdp.${name} must be ${expected}, not ${JSON.stringify(value)}. Its default is used.`);
  }
  return { ...DEFAULT_SETTINGS, ...settings };
}

export function budgetFor(own: Budget, { maxConstraints, maxMarginal }: Settings): Budget {
  return { ...own, constraints: own.constraints ?? maxConstraints, marginal: own.marginal ?? maxMarginal };
}

/** The job that analyses a problem under these settings. */
export function specFor(problem: Problem, settings: Settings, seconds: number, more: AnalysisOptions): JobSpec {
  const options: AnalysisOptions = {
    method: settings.method === 'auto' ? undefined : settings.method,
    memoryMegabytes: settings.memoryMegabytes,
    budget: budgetFor(problem.budget, settings),
    ...more,
  };
  const cores = availableParallelism();
  const threads = Math.min(settings.threads, cores) || Math.max(1, cores - 1);
  return { kind: 'analyze', problem, options, seconds, threads, lowPriority: true };
}
