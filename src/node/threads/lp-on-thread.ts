import { fastEngine, referenceEngine } from '../../pruning/engines.ts';
import type { Claim, GeneralSolver, LinearProgram } from '../../lp/glpk/linear-program.ts';
import type { Pruner } from '../../pruning/pruner.ts';
import { isExpired } from '../../support/deadline.ts';
import { workerFile } from '../worker-file.ts';
import { awaitBell, type Link, sharedIntegers, startWorker } from './link.ts';

export type LpChoice = 'fast' | 'glpk';

/** An LP engine for the calling thread. */
export async function createLp(choice: LpChoice): Promise<Pruner & { close(): void }> {
  if (choice === 'glpk') {
    const { loadGlpk } = await import('../../lp/glpk/load-glpk.ts');
    return Object.assign(referenceEngine(await loadGlpk()), { close() {} });
  }
  const { solve, close } = glpkOnDemand();
  return Object.assign(fastEngine(solve), { close });
}

/**
 * glpk.js loads asynchronously, and the kernel needs it rarely and in the middle of synchronous work. So it is loaded
 * on first use in a worker, for which the caller blocks. If it dies or time runs out, there is no claim.
 */
export function glpkOnDemand(): { solve: GeneralSolver; close(): void } {
  const bell = sharedIntegers(1);
  let link: Link<LinearProgram, Claim | null> | null = null;
  const close = (): void => {
    link?.close();
    link = null;
  };
  const solve: GeneralSolver = (program) => {
    link ??= startWorker(workerFile('glpk-worker', import.meta.url), bell);
    link.send(program);
    for (;;) {
      const rings = Atomics.load(bell, 0);
      const claim = link.receive();
      if (claim !== undefined) return claim;
      if (!awaitBell(bell, rings) && (isExpired(program.deadline) || !link.isAlive())) break;
    }
    close();
    return null;
  };
  return { solve, close };
}
