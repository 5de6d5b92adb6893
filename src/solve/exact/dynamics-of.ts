// Dynamics hold functions, so they can neither be stored nor sent to a thread. They follow from the model alone, and
// are built again for a value function that comes without them.

import type { Model } from '../../model/model.ts';
import { denseSet, type ValueFunction, vectorCount } from '../../model/value-function.ts';
import type { Deadline } from '../../support/deadline.ts';
import { FpomdpError } from '../../support/errors.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import type { StageDynamics } from './dynamics.ts';
import { maxBytesOf } from './run.ts';
import { isSameLayout, regressorFor, stationaryDynamics } from './regress/regress.ts';

const known = new WeakMap<ValueFunction, readonly StageDynamics[]>();

/** A value function's blocks are not those that the model gives. */
export class OtherLayoutError extends FpomdpError {
  override name = 'OtherLayoutError';
}

export function rememberDynamics(valueFunction: ValueFunction, dynamics: readonly StageDynamics[]): void {
  known.set(valueFunction, dynamics);
}

/** Parallel to the stages of an exact value function. */
export function dynamicsOf(
  model: Model,
  valueFunction: ValueFunction,
  options: { readonly memoryMegabytes?: number },
  deadline: Deadline,
): readonly StageDynamics[] {
  return lookUpOrMake(known, valueFunction, () => {
    const maxBytes = maxBytesOf(options);
    const regress = regressorFor(model, { maxBytes, deadline });
    const dynamics: StageDynamics[] = [];
    let learns = false;
    for (const stage of valueFunction.stages) {
      const step =
        model.horizon === null
          ? stationaryDynamics(regress)
          : regress(dynamics.length + 1, dynamics.at(-1) ?? null, learns);
      if (!isSameLayout(step, { setOf: stage.setOf, sets: stage.sets.map(denseSet) }))
        throw new OtherLayoutError('its blocks of states are not those of this model.');
      dynamics.push(step);
      learns ||= vectorCount(stage) > stage.sets.length;
    }
    return dynamics;
  });
}
