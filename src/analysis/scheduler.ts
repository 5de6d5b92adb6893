// Runs a table of steps. After every result it puts the analysis together anew from all that is kept, and then runs
// the first part that has no result, or that can use more time.

import type { Engine } from '../solve/engine.ts';
import { type Deadline, deadlineIn, isCancelled, secondsLeft, shareOf } from '../support/deadline.ts';
import { DEFAULT_MEMORY_MEGABYTES } from '../support/limits.ts';
import { isSameData } from '../support/same-data.ts';
import { assemble, type Assembly, SOLVING_STEP } from './assemble.ts';
import { type KeptWork, NOTHING_KEPT, type Outcome, withOutcome, withoutOldResults } from './kept-work.ts';
import type { Question } from './question.ts';
import { type Analysis, LAST_PHASES, NOTHING_YET } from './result.ts';
import { runPart } from './run-part.ts';
import { Standby } from './standby.ts';
import type { Plan } from './step.ts';
import { type Resumption, TimeBudget } from './time-budget.ts';

/** Without a time limit, the seconds that all steps after solving share, for exact value functions and for others. */
const EXACT_SECONDS = 240;
const ESTIMATE_SECONDS = 40;
/** Of the time that is left, what work may take without which nothing else has a use. */
const OVERTIME_SHARE = 0.8;

export type ChangeListener = (changes: Partial<Analysis>) => void;

/** How a job builds on earlier ones for the same model. */
export interface Continuation {
  readonly kept?: KeptWork;
  readonly resumes?: Resumption;
  /** The job's time limit, of which starting a thread may have taken a part. Jobs are compared by it. */
  readonly seconds?: number;
  /** Hears of all that is kept, whenever that changes. */
  readonly onKept?: (kept: KeptWork) => void;
}

export function runPlan(
  plan: Plan,
  question: Question,
  engine: Engine,
  onUpdate: ChangeListener,
  { kept = NOTHING_KEPT, resumes = 'ifLonger', seconds = secondsLeft(engine.deadline), onKept }: Continuation,
): Analysis {
  const { memoryMegabytes = DEFAULT_MEMORY_MEGABYTES } = question.options;
  const limits = { seconds, memoryMegabytes, resumes };
  const budget = new TimeBudget(limits);
  const standby = new Standby();
  // An engine serves job after job.
  const countsBefore = { ...engine.lp.counts };
  let analysis = NOTHING_YET;
  const update = (fields: Partial<Analysis>): void => {
    const names = Object.keys(NOTHING_YET) as (keyof Analysis)[];
    const changed = names.filter((name) => name in fields && !isSameData(fields[name], analysis[name]));
    const changes = Object.fromEntries(changed.map((name) => [name, fields[name]]));
    analysis = { ...analysis, ...changes };
    if (changed.length > 0) onUpdate(changes);
  };
  const show = (stop: string | null = null): Assembly => {
    const assembly = assemble(plan, question, kept, stop);
    update({ ...standby.view(assembly, stop !== null), phase: analysis.phase, stepsRun: analysis.stepsRun });
    return assembly;
  };
  const keep = (outcome: Outcome): Assembly => {
    kept = withOutcome(kept, outcome);
    onKept?.(kept);
    return show();
  };

  let end: Deadline = engine.deadline;
  for (let assembly = show(); ;) {
    const left = secondsLeft(engine.deadline);
    // With no time left, essential steps would only put their crudest figures in the place of better, older ones.
    const next = left === 0 && standby.outlastsJob ? null : budget.next(assembly, left);
    if (next === null) break;
    const { step, entry, share } = next;
    if (end.endsAt === Infinity && step !== SOLVING_STEP) {
      const isExact = analysis.solution!.valueFunction.origin === 'exact';
      end = deadlineIn(isExact ? EXACT_SECONDS : ESTIMATE_SECONDS, end.cancelled);
    }
    const deadline = shareOf(end, share, limits.seconds === Infinity ? step.secondsWithoutLimit : Infinity);
    const [started, given] = [Date.now(), secondsLeft(deadline)];
    update({ phase: entry.part.phase, stepsRun: [...new Set([...analysis.stepsRun, step.name])] });
    const outcome = runPart(entry, {
      name: step.name,
      engine: { ...engine, deadline },
      overtime: shareOf(end, Math.max(share, OVERTIME_SHARE)),
      limits,
      report: (phase) => update({ phase }),
      publish: keep,
    });
    budget.record(step, outcome, given, (Date.now() - started) / 1000);
    assembly = keep(outcome);
  }

  const wasCancelled = isCancelled(engine.deadline);
  const { rows } = show(wasCancelled ? 'the analysis was cancelled' : 'time ran out');
  const outcomes = rows.flatMap(({ entries }) => entries.map(({ outcome }) => outcome));
  onKept?.(withoutOldResults(kept, new Set(outcomes)));
  const endings = outcomes.map((outcome) => outcome?.ending ?? 'outOfBudget');
  const shortfall = (['tooLarge', 'outOfBudget'] as const).find((ending) => endings.includes(ending));
  const status = wasCancelled ? 'cancelled' : (shortfall ?? 'done');
  const { solved, fallbacks } = engine.lp.counts;
  const lpCounts = { solved: solved - countsBefore.solved, fallbacks: fallbacks - countsBefore.fallbacks };
  update({ status, phase: LAST_PHASES[status], lpCounts });
  return analysis;
}
