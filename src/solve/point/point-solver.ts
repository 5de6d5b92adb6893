import { jointSize } from '../../model/model.ts';
import { OutOfTimeError, TooLargeError } from '../../support/errors.ts';
import type { Solver } from '../solver.ts';
import { withinReach } from './reach.ts';
import { solvePointBased } from './solve-point-based.ts';

/** It lists the states that can matter, so beyond this many it is not tried. */
const MAX_STATES = 2 ** 20;
const MEMORY_NOTE = 'Point-based solving filled its memory. A higher memory limit may improve it.';

export const pointSolver: Solver = {
  method: 'point',
  applies: (model) => jointSize(withinReach(model).model.states) <= MAX_STATES,
  solve(model, { memoryMegabytes, onPhase }, { deadline }) {
    onPhase('point-based solving');
    const { valueFunction, lower, upper, converged, outOfMemory } = solvePointBased(
      model,
      {
        memoryMegabytes,
        onProgress: ({ lower, upper }) =>
          onPhase(`point-based solving, between ${lower.toPrecision(5)} and ${upper.toPrecision(5)}`),
      },
      deadline,
    );
    return {
      solution: { valueFunction, method: 'point', value: lower, upper, complete: converged },
      limit: converged ? null : outOfMemory ? new TooLargeError(MEMORY_NOTE) : new OutOfTimeError(),
      notes: outOfMemory ? [MEMORY_NOTE] : [],
    };
  },
};
