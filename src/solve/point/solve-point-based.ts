// Point-based value iteration, of the family of HSVI (Smith and Simmons 2004) and SARSOP (Kurniawati, Hsu and Lee 2008).
// It brackets the optimal value at the initial belief, and has a policy that earns the lower end at every moment. It
// lists the states that can be reached, so it stops working at about a million of them.

import type { Model } from '../../model/model.ts';
import type { Deadline } from '../../support/deadline.ts';
import type { Pool } from '../engine.ts';
import { requireFiniteValue } from '../solver.ts';
import type { PointCheckpoint } from './checkpoint.ts';
import { type Listing, listingOf, type ListingOptions } from './listing/listing.ts';
import { Steps } from './listing/steps.ts';
import { requireQuickAgent } from './policy/quick-agent.ts';
import { type EarnedPolicy, StageMaker } from './policy/vector-sets.ts';
import { type Listeners, Rounds } from './rounds.ts';
import { seenStateUpper } from './bracket/horizon-upper.ts';
import { Meter } from './bracket/meter.ts';
import { createSpace } from './bracket/space.ts';
import { criteriaFor, Track } from './track.ts';

interface PointOptions extends ListingOptions, Listeners {
  /** The gap between the bounds at which it stops. The default is a millionth of the value. */
  readonly precision?: number;
  /** For all that follows the listing. The same amount gives the same result. */
  readonly maxWork?: number;
  readonly seed?: number;
  /** Its threads make the work quicker, and do not change the result. */
  readonly pool?: Pool | null;
  readonly checkpoint?: PointCheckpoint;
}

interface PointSolution extends EarnedPolicy {
  /** A bound on the optimal value at the initial belief. */
  readonly upper: number;
  /** The bounds are within the precision of each other. */
  readonly converged: boolean;
  /** The search stopped because it had filled its memory. */
  readonly outOfMemory: boolean;
  /** The plans that all stages share cannot improve, and there is no room to search each stage. */
  readonly outOfStages: boolean;
  /** Left out once the bounds have met. */
  readonly checkpoint?: PointCheckpoint;
}

/** It throws TooLargeError if the states cannot be listed, and OutOfTimeError only before it has a first policy. */
export function solvePointBased(model: Model, options: PointOptions, deadline: Deadline): PointSolution {
  requireFiniteValue(model);
  const listing = listingOf(model, options, deadline);
  if (options.isTrial) requireQuickAgent(listing);
  return listing.machine.withHelpers(options.pool ?? null, () => bracket(listing, options));
}

function bracket(listing: Listing, options: PointOptions): PointSolution {
  const { precision, seed, checkpoint, maxWork = Infinity } = options;
  const { machine, stateCount, model } = listing;
  const [steps, maker] = [new Steps(listing), new StageMaker(listing)];
  const meter = new Meter(machine, maxWork);
  const earlier = checkpoint?.stateCount === stateCount ? checkpoint.searches : [];
  const criteria = criteriaFor(steps);
  const makers = criteria.map((criterion) => () => {
    const saved = earlier.find(({ horizon }) => horizon === criterion.horizon);
    // A search that continues must not draw the same trials again.
    const space = createSpace(steps, meter, {
      ...criterion,
      precision,
      seed: (seed ?? 0) + Math.floor(saved?.work ?? 0),
    });
    return new Track(space, maker, saved);
  });
  const upper = checkpoint?.upper ?? (criteria[0].horizon === model.horizon ? Infinity : seenStateUpper(steps));
  const rounds = new Rounds(makers, { lower: checkpoint?.lower ?? -Infinity, upper }, options);
  machine.endOvertime();
  rounds.run();

  const { best, bounds, haveMet, tracks } = rounds;
  const solution = {
    ...best,
    upper: bounds.upper,
    converged: haveMet,
    outOfMemory: !haveMet && meter.outOfMemory,
    outOfStages: !haveMet && rounds.isSpent,
  };
  if (haveMet) return solution;
  const searches = [...tracks.map((track) => track.save()), ...earlier.slice(tracks.length)];
  return { ...solution, checkpoint: { ...bounds, stateCount, searches } };
}
