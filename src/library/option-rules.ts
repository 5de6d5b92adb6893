import { FpomdpError } from '../support/errors.ts';

/** The call is wrong, not the model. */
export class UsageError extends FpomdpError {
  override name = 'UsageError';
}

export interface Rule {
  /** Completes "must be". */
  readonly expects: string;
  accepts(value: unknown): boolean;
}

function numberRule(expects: string, accepts: (value: number) => boolean): Rule {
  return { expects, accepts: (value) => typeof value === 'number' && Number.isFinite(value) && accepts(value) };
}

function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): Rule {
  const range = most === Number.MAX_SAFE_INTEGER ? `from ${least} up` : `from ${least} to ${most}`;
  return numberRule(`a whole number ${range}`, (value) => Number.isInteger(value) && least <= value && value <= most);
}

function oneOf(...choices: string[]): Rule {
  const expects = choices.length === 1 ? choices[0] : `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`;
  return { expects, accepts: (value) => choices.includes(value as string) };
}

const positive = numberRule('a number above 0', (value) => value > 0);

/** What each option may be. The library and the command line both check against these. */
export const RULES = {
  horizon: wholeNumber(1),
  discount: numberRule('a number from 0 to 1', (value) => value >= 0 && value <= 1),
  initial: oneOf('uniform'),
  method: oneOf('exact', 'monahan', 'point'),
  residual: positive,
  timeLimit: positive,
  memoryLimit: wholeNumber(64),
  lp: oneOf('fast', 'glpk'),
  threads: wholeNumber(1, 256),
  maxConstraints: wholeNumber(0),
  maxMarginal: wholeNumber(1),
  maxLeaves: wholeNumber(1),
  bound: oneOf('u', 'e'),
  switchTest: oneOf('lp', 'vs'),
  search: oneOf('bound', 'vs-sum', 'vs-max'),
  seed: numberRule('a whole number', Number.isSafeInteger),
  runs: wholeNumber(2),
  particles: wholeNumber(1),
  confidence: numberRule('a number between 0 and 1', (value) => value > 0 && value < 1),
} as const satisfies Record<string, Rule>;

export function checkOptions(options: object): void {
  for (const [name, rule] of Object.entries(RULES)) {
    const value = (options as Record<string, unknown>)[name];
    if (value === undefined || (name === 'horizon' && value === null) || rule.accepts(value)) continue;
    throw new UsageError(`The option ${name} must be ${rule.expects}, not ${String(value)}.`);
  }
}
