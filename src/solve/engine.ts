import type { Pruner } from '../pruning/pruner.ts';
import type { Deadline } from '../support/deadline.ts';

/** What a computation runs on. Narrow it with a spread: `{ ...engine, deadline }`. */
export interface Engine {
  readonly lp: Pruner;
  readonly deadline: Deadline;
  /** Null runs every task on the calling thread. */
  readonly pool: Pool | null;
}

/** Work that any thread can do. All three types are plain data, and the output depends on the inputs alone. */
export interface Task<Shared, Input, Output> {
  /** The name under which pool workers know it. */
  readonly name: string;
  run(shared: Shared, input: Input, engine: Engine): Output;
}

export interface Pool {
  /** How many can work at once, the caller's included. */
  readonly threads: number;
  /** Blocks until all are done, and gives the outputs in the order of the inputs. It rethrows a task's error. */
  map<Shared, Input, Output>(
    task: Task<Shared, Input, Output>,
    shared: Shared,
    inputs: readonly Input[],
    engine: Engine,
  ): Output[];
  /**
   * Starts the task on a thread of its own for each input, and returns at once. It is for helpers that work in shared
   * memory, and that may be late or never come. The function that it returns ends them.
   */
  lend<Shared, Input>(task: Task<Shared, Input, null>, shared: Shared, inputs: readonly Input[]): () => void;
}

export function runTasks<Shared, Input, Output>(
  task: Task<Shared, Input, Output>,
  shared: Shared,
  inputs: readonly Input[],
  engine: Engine,
): Output[] {
  if (engine.pool !== null && inputs.length > 1) return engine.pool.map(task, shared, inputs, engine);
  return inputs.map((input) => task.run(shared, input, engine));
}
