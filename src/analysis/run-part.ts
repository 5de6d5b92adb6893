import type { Engine } from '../solve/engine.ts';
import { type Deadline, isCancelled, isExpired } from '../support/deadline.ts';
import { isLimitError, OutOfTimeError } from '../support/errors.ts';
import { isSameData } from '../support/same-data.ts';
import type { Entry } from './assemble.ts';
import { type Outcome, SOLVING } from './kept-work.ts';
import type { Turn } from './step.ts';
import type { JobLimits } from './time-budget.ts';

/** Parts with one key may differ in their `basis`, as when two searches find one scheme. They are seldom more than this. */
const MAX_BASES = 3;

interface PartHost {
  /** The step's name, for notes. */
  readonly name: string;
  readonly engine: Engine;
  readonly overtime: Deadline;
  readonly limits: JobLimits;
  report(phase: string): void;
  publish(outcome: Outcome): void;
}

/** Gives a part one turn. A limit that ends it leaves what it had. */
export function runPart({ part, key, outcome: earlier }: Entry, host: PartHost): Outcome {
  const { engine, overtime, limits, report } = host;
  const { deadline } = engine;
  const started = isExpired(deadline) ? null : Date.now();
  const others = earlier?.bases.filter((basis) => !isSameData(basis, part.basis)) ?? [];
  let outcome: Outcome = {
    key,
    bases: [part.basis, ...others].slice(0, MAX_BASES),
    result: earlier?.result,
    checkpoint: earlier?.checkpoint,
    notes: [],
    ending: 'done',
    jobSeconds: 0,
    memoryMegabytes: limits.memoryMegabytes,
  };
  const change = (changes: Partial<Outcome>): void => void (outcome = { ...outcome, ...changes });
  const stamped = (isInterrupted: boolean): Outcome => {
    const share = started === null ? 0 : isInterrupted ? shareGone(started, deadline) : 1;
    const jobSeconds = share === 0 ? 0 : share * limits.seconds;
    return { ...outcome, jobSeconds: Math.max(earlier?.jobSeconds ?? 0, jobSeconds) };
  };
  const turn: Turn<unknown> = {
    engine,
    overtime,
    earlier: earlier?.result,
    checkpoint: earlier?.checkpoint,
    report,
    publish(result) {
      change({ result });
      host.publish({ ...stamped(true), ending: 'outOfBudget' });
    },
    saveCheckpoint: (checkpoint) => change({ checkpoint }),
    note: (sentence) => change({ notes: [...outcome.notes, sentence] }),
    fallShort: (ending = 'outOfBudget') => change({ ending: outcome.ending === 'tooLarge' ? 'tooLarge' : ending }),
    mayImprove: () => change({ ending: outcome.ending === 'done' ? 'improvable' : outcome.ending }),
    attempt(work) {
      try {
        return work();
      } catch (error) {
        if (!isLimitError(error)) throw error;
        if (error instanceof OutOfTimeError) turn.fallShort();
        else turn.note(`Left out ${host.name}: ${error.message}`);
        return null;
      }
    },
  };
  turn.attempt(() => {
    const result = part.run(turn);
    if (result !== undefined) change({ result });
  });
  if (outcome.ending === 'done' && key[0] !== SOLVING && isExpired(deadline)) change({ ending: 'improvable' });
  if (outcome.ending === 'done') change({ checkpoint: undefined });
  // A turn that was too short to add anything says less about the result than the turn that found it.
  if (outcome.ending === 'outOfBudget' && earlier?.result !== undefined && outcome.result === earlier.result)
    change({ notes: earlier.notes });
  return stamped(isCancelled(deadline));
}

function shareGone(started: number, { endsAt }: Deadline): number {
  return Math.min(1, (Date.now() - started) / (endsAt - started));
}
