import { OutOfTimeError } from '../../support/errors.ts';
import { listingOf } from '../point/listing/listing.ts';
import type { Solver } from '../solver.ts';
import { solveMdp } from './value-iteration.ts';

export const mdpSolver: Solver = {
  method: 'mdp',
  solve(model, { memoryMegabytes, hasSuccessor, overtime, onPhase }, { deadline, pool }) {
    onPhase('solving as an MDP');
    const listing = listingOf(model, { memoryMegabytes, isTrial: hasSuccessor, asOneGroup: true, overtime }, deadline);
    const { valueFunction, lower, upper, converged } = listing.machine.withHelpers(pool, () => solveMdp(listing));
    return {
      solution: { valueFunction, method: 'mdp', value: lower, upper, complete: converged },
      limit: converged ? null : new OutOfTimeError(),
      notes: [],
    };
  },
};
