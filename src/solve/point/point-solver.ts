import { OutOfTimeError, TooLargeError } from '../../support/errors.ts';
import type { Solution, Solver } from '../solver.ts';
import type { PointCheckpoint } from './checkpoint.ts';
import type { EarnedPolicy } from './policy/vector-sets.ts';
import { solvePointBased } from './solve-point-based.ts';

const MEMORY_NOTE = 'Point-based solving filled its memory. A higher --memory-limit may improve it.';
const STAGES_NOTE =
  'There are too many stages to search each one, so the bounds cannot meet. A shorter --horizon lets them.';
/** The first rounds take milliseconds, and a policy is copied to another thread, so not each is handed over. */
const MS_BETWEEN_SOLUTIONS = 200;

export const pointSolver: Solver<PointCheckpoint> = {
  method: 'point',
  solve(model, request, { deadline, pool }) {
    const { memoryMegabytes, seed, checkpoint: earlier, hasSuccessor, overtime, onPhase, onSolution } = request;
    onPhase('point-based solving');
    let handedOver = Date.now();
    let waiting: Solution | null = null;
    const handOver = (): void => {
      if (waiting === null || Date.now() - handedOver < MS_BETWEEN_SOLUTIONS) return;
      onSolution(waiting);
      [waiting, handedOver] = [null, Date.now()];
    };
    const found = solvePointBased(
      model,
      {
        memoryMegabytes,
        seed,
        pool,
        checkpoint: earlier,
        isTrial: hasSuccessor,
        overtime,
        onProgress({ lower, upper }) {
          handOver();
          const [least, most] = model.objective === 'cost' ? [-upper, -lower] : [lower, upper];
          onPhase(`point-based solving, between ${least.toPrecision(5)} and ${most.toPrecision(5)}`);
        },
        onPolicy(policy) {
          waiting = solutionOf(policy, false);
          handOver();
        },
      },
      deadline,
    );
    const { converged, outOfMemory, outOfStages, checkpoint } = found;
    const note = outOfMemory ? MEMORY_NOTE : outOfStages ? STAGES_NOTE : null;
    return {
      solution: solutionOf(found, converged),
      limit: converged ? null : note === null ? new OutOfTimeError() : new TooLargeError(note),
      notes: note === null ? [] : [note],
      checkpoint,
    };
  },
};

function solutionOf({ valueFunction, lower, upper }: EarnedPolicy & { upper: number }, complete: boolean): Solution {
  return { valueFunction, method: 'point', value: lower, upper, complete };
}
