import type { ValueFunction } from '../../model/value-function.ts';
import { type Deadline, secondsLeft, withinTime } from '../../support/deadline.ts';
import { type Certified, certify, earnedBy } from './certify.ts';
import { valueFunctionMaker } from './result.ts';
import type { Search } from './search.ts';
import type { Space } from './space.ts';

export interface EarnedPolicy {
  readonly valueFunction: ValueFunction;
  /** Its value at the initial belief, which an agent that follows it earns at least. */
  readonly lower: number;
}

/** Each round multiplies the work so far by about this. A cancelled run gives the policy of an earlier round. */
const GROWTH = 2.5;
const FIRST_ROUND_WORK = 1e7;
/** The search is cautious in this last share of a round's work, or of any budget, so that harm from edits is mended. */
const CAUTIOUS_SHARE = 0.15;
/** The search's own gap, as a share of the precision, at which a certified policy is likely to be within it. */
const NEARLY_MET = 0.7;
/** The share of all time that is kept back to certify: this multiple of the share that it took last, within limits. */
const SAFETY = 1.5;
const LEAST_RESERVE = 0.02;
const MOST_RESERVE = 0.35;

/** Searches and certifies in turn, until the bounds meet or a limit is reached. */
export function bestPolicy(space: Space, search: Search, deadline: Deadline): EarnedPolicy {
  const { meter, precision } = space;
  const valueFunctionOf = valueFunctionMaker(space, deadline);
  const policyOf = (certified: Certified): EarnedPolicy => ({
    valueFunction: valueFunctionOf(certified),
    lower: earnedBy(certified, space),
  });
  let best = policyOf(new Map());
  const started = Date.now();
  const allSeconds = secondsLeft(deadline);
  let reserve = MOST_RESERVE;
  while (search.bounds.upper - best.lower > precision) {
    meter.deadline = { ...deadline, endsAt: started + 1000 * (1 - reserve) * allSeconds };
    if (meter.exhausted) break;
    searchOneRound(space, search, CAUTIOUS_SHARE * allSeconds);

    const [searched, wasLast] = [Date.now(), meter.exhausted];
    const policy = withinTime(deadline, () => policyOf(certify(space, deadline)));
    if (policy !== null && policy.lower >= best.lower) best = policy;
    const shareTaken = (Date.now() - searched) / (Date.now() - started + 1);
    reserve = Math.min(Math.max(SAFETY * shareTaken, LEAST_RESERVE), MOST_RESERVE);
    // What is left of the reserve is worth another round only if it is well above the next one.
    if (wasLast && secondsLeft(deadline) < 2 * reserve * allSeconds) break;
  }
  return best;
}

function searchOneRound(space: Space, search: Search, cautiousSeconds: number): void {
  const { meter, precision } = space;
  const boldWork = Math.max(GROWTH * meter.work, FIRST_ROUND_WORK);
  space.cautious = false;
  search.runUntil(
    () =>
      meter.work >= boldWork ||
      space.gap <= NEARLY_MET * precision ||
      meter.shareLeft < CAUTIOUS_SHARE ||
      secondsLeft(meter.deadline) < cautiousSeconds,
  );
  const allWork = meter.work / (1 - CAUTIOUS_SHARE);
  space.cautious = space.listing.model.horizon === null;
  search.runUntil(() => meter.work > allWork);
}
