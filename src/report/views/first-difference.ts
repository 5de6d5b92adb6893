import { ImpossibleObservationError, type Percept } from '../../monitor/percept.ts';
import { indexAt } from '../../monitor/simulator.ts';
import { type Deadline, isExpired } from '../../support/deadline.ts';
import { seededRandom } from '../../support/random.ts';
import { differs, type Step, type Stepper } from './stepper.ts';

/** The likeliest histories are tried in order. Past this many steps, sampled ones reach deeper. */
const ORDERED_STEPS = 400;
const SAMPLED_RUNS = 400;
const SAMPLED_DEPTH = 40;

/** `never`: every history was tried. `unknown`: none of those tried has one. */
type Difference = Step | 'never' | 'unknown';

/** A step after `from` at which the two agents take different actions. */
export function firstDifference(stepper: Stepper, from: Step | null, deadline: Deadline): Difference {
  let [isComplete, isListed] = [true, true];
  const next = (step: Step | null, percept: Percept): Step | null => {
    try {
      const reached = stepper.next(step, percept);
      if (reached.exact !== null) return reached;
    } catch (error) {
      if (!(error instanceof ImpossibleObservationError)) throw error;
    }
    isComplete = false;
    return null;
  };

  const leads: { step: Step | null; percept: Percept; weight: number }[] = [];
  const open = (step: Step | null, weight: number): void => {
    const options = stepper.options(step);
    if (options === null) isListed = false;
    for (const { percept, probability } of options ?? []) leads.push({ step, percept, weight: weight * probability });
    leads.sort((a, b) => a.weight - b.weight);
  };
  open(from, 1);
  for (let tried = 0; leads.length > 0 && tried < ORDERED_STEPS && !isExpired(deadline); tried++) {
    const { step, percept, weight } = leads.pop()!;
    const reached = next(step, percept);
    if (reached !== null && differs(reached)) return reached;
    if (reached !== null) open(reached, weight);
  }
  if (leads.length === 0 && isListed) return isComplete ? 'never' : 'unknown';

  const random = seededRandom(0);
  for (let run = 0; run < SAMPLED_RUNS; run++) {
    for (let [step, depth] = [from, 0]; depth < SAMPLED_DEPTH && !isExpired(deadline); depth++) {
      const options = stepper.options(step);
      if (options?.length === 0) break;
      const probabilities = options?.map(({ probability }) => probability) ?? [];
      step = next(step, options?.[indexAt(probabilities, random())].percept ?? stepper.drawn(step, random));
      if (step === null) break;
      if (differs(step)) return step;
    }
  }
  return 'unknown';
}
