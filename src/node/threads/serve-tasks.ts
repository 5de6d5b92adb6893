import type { Task } from '../../solve/engine.ts';
import type { Pruner } from '../../pruning/pruner.ts';
import { unshared } from './arena.ts';
import { serve } from './link.ts';
import { createLp } from './lp-on-thread.ts';
import { type Batch, claim, type Reply } from './pool-protocol.ts';

export type AnyTask = Task<unknown, unknown, unknown>;

/** The body of a pool's worker. It leaves a task that it does not know to the caller. */
export function serveTasks(tasks: readonly AnyTask[]): void {
  let loading: Promise<Pruner> | undefined;
  serve<Batch, Reply>(async ({ id, taskName, shared, inputs, deadline, lp: choice, owners, thread }, reply) => {
    const task = tasks.find(({ name }) => name === taskName);
    if (task === undefined) return;
    const lp = await (loading ??= createLp(choice));
    for (let index = 0; index < inputs.length; index++) {
      if (!claim(owners, index, thread)) continue;
      lp.counts.solved = lp.counts.fallbacks = 0;
      try {
        const output = unshared(task.run(shared, inputs[index], { lp, deadline, pool: null }));
        reply({ batch: id, index, result: { output, counts: lp.counts } });
      } catch {
        // The caller runs it again, and so gets the error with its class and its stack.
        return reply({ batch: id, index, result: null });
      }
    }
  });
}
