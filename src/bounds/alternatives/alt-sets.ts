// Alt sets (Poupart and Boutilier 2000, section 3.2): the values of the plans that the agent may really execute. They
// grow as unpruned value functions do, so they are kept to lower surfaces of a limited size.

import type { Stage, VectorPlan } from '../../model/value-function.ts';
import type { Outcome, StageDynamics } from '../../solve/exact/dynamics.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import type { Surface, SurfaceBuilder } from './lower-surface.ts';

/** By set and vector of one stage. */
export type Surfaces = readonly (readonly Surface[])[];

/** Each vector alone: the plans of an agent that never switches. */
export function ownPlans(stage: Stage): Surfaces {
  return stage.sets.map(({ vectors }) => vectors.map(({ values }) => [values]));
}

/** FAlt: what executing a vector now can be worth, when the agent may switch later. */
export function futureAlternatives(
  stage: Stage,
  dynamics: StageDynamics,
  later: Surfaces,
  builder: SurfaceBuilder,
): Surfaces {
  return stage.sets.map(({ vectors }, set) => {
    const projectedBy = oncePer((outcome: Outcome) =>
      oncePer((surface: Surface) => builder.of(surface.map((plan) => outcome.backProject(plan)))),
    );
    return vectors.map(({ action, successors }) => {
      const { reward, outcomes } = dynamics.sets[set].actions.find((entry) => entry.action === action)!;
      return outcomes.reduce<Surface>(
        (sum, outcome, at) => builder.sum(sum, projectedBy(outcome)(later[outcome.nextSet][successors![at]])),
        [reward],
      );
    });
  });
}

/** Alt: what intending a vector can be worth. Vectors with the same switch set share one surface. */
export function alternatives(
  futures: Surfaces,
  plans: readonly (readonly VectorPlan[])[],
  builder: SurfaceBuilder,
): Surfaces {
  return futures.map((ofSet, set) => {
    const known = new Map<string, Surface>();
    return plans[set].map(({ switchSet }) => {
      if (switchSet?.length === 1) return ofSet[switchSet[0]];
      return lookUpOrMake(known, String(switchSet), () =>
        builder.of((switchSet?.map((rival) => ofSet[rival]) ?? ofSet).flat()),
      );
    });
  });
}
