// Which part runs next, and for how long. First every part gets a turn, with a share of the time that is left by the
// weights of the table. Time that remains then goes to the parts that were cut short. If it is too little for any of
// them to gain, the job ends before its limit.

import { sum } from '../model/vector-math.ts';
import { isSameData } from '../support/same-data.ts';
import type { Assembly, Entry, Row } from './assemble.ts';
import type { Outcome } from './kept-work.ts';
import type { Step } from './step.ts';

/** Work that cannot continue where it stopped is repeated only with this many times the time. */
const REPEAT_FACTOR = 1.25;
/** A second turn is worth its overhead from this share of the job's time on. */
const LEAST_SHARE = 0.02;
/** Steps that must run again are given this many times what they took before. */
const RESERVE_FACTOR = 1.3;
/** A part that gave up before this share of its turn would gain nothing from another of that length. */
const USED_SHARE = 0.5;
/** What even the quickest step is taken to need. */
const LEAST_SECONDS = 0.005;

/**
 * When a job takes up work that an earlier job cut short. `ifLonger`: if it has more time than that job had. `always`:
 * in any case. `measuresOnly`: as `ifLonger`, but the solution and the schemes stay as they were shown.
 */
export type Resumption = 'ifLonger' | 'always' | 'measuresOnly';

export interface JobLimits {
  readonly seconds: number;
  readonly memoryMegabytes: number;
  readonly resumes: Resumption;
}

interface Allowance {
  readonly step: Step;
  readonly entry: Entry;
  /** Of the time that is left. */
  readonly share: number;
}

export class TimeBudget {
  readonly #limits: JobLimits;
  /** The turns of this job, by what they left. */
  readonly #turns = new Map<Outcome, { readonly given: number; readonly used: number }>();
  readonly #spent = new Map<Step, number>();
  #isSecondRound = false;

  constructor(limits: JobLimits) {
    this.#limits = limits;
  }

  record(step: Step, outcome: Outcome, given: number, used: number): void {
    this.#turns.set(outcome, { given, used });
    if (!this.#isSecondRound) this.#spent.set(step, (this.#spent.get(step) ?? 0) + used);
  }

  next(assembly: Assembly, secondsLeft: number): Allowance | null {
    const { rows } = assembly;
    if (secondsLeft > 0) return this.#firstTurn(assembly) ?? this.#furtherTurn(rows, secondsLeft);
    for (const { step, entries } of rows) {
      const entry = step.isEssential && entries.find(({ outcome }) => outcome === undefined);
      if (entry) return { step, entry, share: 0 };
    }
    return null;
  }

  #firstTurn({ rows, findings }: Assembly): Allowance | null {
    const hasValue = (findings.solution?.value ?? null) !== null;
    // Steps that run again after a better solution are likely to take what they took before.
    const weights = rows.map(({ step, weight }) =>
      this.#isSecondRound && weight > 0 ? (this.#spent.get(step) ?? 0) + LEAST_SECONDS : weight,
    );
    for (const [at, { step, entries }] of rows.entries()) {
      const due = entries.filter((entry) => this.#isDue(step, entry, hasValue));
      if (due.length > 0) return { step, entry: due[0], share: weights[at] / sum(weights.slice(at)) / due.length };
    }
    return null;
  }

  #isDue(step: Step, { part, outcome }: Entry, hasValue: boolean): boolean {
    if (outcome === undefined || !outcome.bases.some((basis) => isSameData(basis, part.basis))) return true;
    if (outcome.ending === 'done' || this.#turns.has(outcome)) return false;
    const { seconds, memoryMegabytes, resumes } = this.#limits;
    if (resumes === 'measuresOnly' && step.feedsLaterSteps && hasValue) return false;
    if (outcome.ending === 'tooLarge') return memoryMegabytes > outcome.memoryMegabytes;
    return resumes === 'always' || seconds > REPEAT_FACTOR * outcome.jobSeconds;
  }

  #furtherTurn(rows: readonly Row[], secondsLeft: number): Allowance | null {
    if (this.#limits.seconds === Infinity) return null;
    const cutShort = rows.flatMap(({ step, weight, entries }, at) => {
      const later = step.feedsLaterSteps ? rows.slice(at + 1) : [];
      const reserve = RESERVE_FACTOR * sum(later.map((row) => this.#spent.get(row.step) ?? 0));
      const cut = entries.filter(({ outcome }) => this.#wasCutShort(outcome));
      return cut.map((entry) => ({ step, entry, weight: weight / cut.length, seconds: secondsLeft - reserve }));
    });
    const claims = cutShort.filter(({ entry, seconds }) => this.#isWorthwhile(entry.outcome!, seconds));
    if (claims.length === 0) return null;
    this.#isSecondRound = true;
    const [{ step, entry, weight, seconds }] = claims;
    const fair = (seconds * weight) / sum(claims.map((claim) => claim.weight));
    return { step, entry, share: (this.#isWorthwhile(entry.outcome!, fair) ? fair : seconds) / secondsLeft };
  }

  #wasCutShort(outcome: Outcome | undefined): boolean {
    return outcome !== undefined && this.#turns.has(outcome) && ['improvable', 'outOfBudget'].includes(outcome.ending);
  }

  #isWorthwhile(outcome: Outcome, seconds: number): boolean {
    const { given, used } = this.#turns.get(outcome)!;
    const continues = outcome.checkpoint !== undefined && used >= USED_SHARE * given;
    return seconds >= LEAST_SHARE * this.#limits.seconds && (continues || seconds > REPEAT_FACTOR * given);
  }
}
