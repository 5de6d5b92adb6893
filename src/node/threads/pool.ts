// A blocking map over threads. The caller starts on the inputs alone, and calls in workers once the work has shown
// that it is worth their start. Whatever a worker does not deliver, because it threw or died, the caller does itself.

import type { Engine, Pool, Task } from '../../solve/engine.ts';
import { NO_DEADLINE } from '../../support/deadline.ts';
import { Arena } from './arena.ts';
import { awaitBell, type Link, sharedIntegers, startWorker } from './link.ts';
import type { LpChoice } from './lp-on-thread.ts';
import { type Batch, CALLER, claim, type Reply } from './pool-protocol.ts';

/** In milliseconds of work: what makes it worth starting one more worker, waiting for its start, and waking it. */
interface Patience {
  readonly start: number;
  readonly wait: number;
  readonly wake: number;
}

const PATIENCE: Patience = { start: 100, wait: 40, wake: 2 };

interface PoolOptions {
  readonly workerFile: URL;
  readonly workerCount: number;
  readonly lp: LpChoice;
  readonly patience?: Patience;
}

/** One call of `map`, as its caller sees it. */
interface Run<Output> {
  readonly outputs: Output[];
  /** The inputs without an output. */
  readonly open: Set<number>;
  readonly engine: Engine;
  runHere(index: number): void;
  /** Null until workers are called in. */
  batch: Omit<Batch, 'thread'> | null;
}

export class ThreadPool implements Pool {
  private readonly options: PoolOptions;
  private readonly bell = sharedIntegers(1);
  /** By thread number, from 1. */
  private readonly workers = new Map<number, Link<Batch, Reply>>();
  /** How many workers were ever started. One that dies is not replaced. */
  private started = 0;
  private arena = new Arena();
  private batchCount = 0;
  /** The caller's own work in all calls so far. */
  private milliseconds = 0;
  /** By task, how long an input took the last time. */
  private readonly paces = new Map<string, number>();

  constructor(options: PoolOptions) {
    this.options = options;
  }

  get threads(): number {
    return this.options.workerCount + 1;
  }

  map<Shared, Input, Output>(
    task: Task<Shared, Input, Output>,
    shared: Shared,
    inputs: readonly Input[],
    engine: Engine,
  ): Output[] {
    const alone = { ...engine, pool: null };
    const run: Run<Output> = {
      outputs: Array.from({ length: inputs.length }),
      open: new Set(inputs.keys()),
      engine,
      runHere(index) {
        run.outputs[index] = task.run(shared, inputs[index], alone);
        run.open.delete(index);
      },
      batch: null,
    };
    try {
      this.takeShare(run, task.name, shared, inputs);
      if (run.batch !== null) this.collect(run, run.batch);
      return run.outputs;
    } catch (error) {
      if (run.batch !== null) this.abandon(run.batch);
      throw error;
    }
  }

  /** The threads are new and end with the task, since an idle one would never let go of the memory that it shared. */
  lend<Shared, Input>({ name }: Task<Shared, Input, null>, shared: Shared, inputs: readonly Input[]): () => void {
    const { workerFile, lp } = this.options;
    const links = inputs.map((input) => {
      const link = startWorker<Batch, Reply>(workerFile, sharedIntegers(1));
      const owners = sharedIntegers(1);
      link.send({ id: 0, taskName: name, shared, inputs: [input], deadline: NO_DEADLINE, lp, owners, thread: 1 });
      return link;
    });
    return () => links.forEach((link) => link.close());
  }

  close(): void {
    for (const link of this.workers.values()) link.close();
    this.workers.clear();
    this.started = Infinity;
  }

  private takeShare(run: Run<unknown>, taskName: string, shared: unknown, inputs: readonly unknown[]): void {
    const began = performance.now();
    let pace = this.paces.get(taskName) ?? 0;
    let elapsed = 0;
    let done = 0;
    for (let index = 0; index < inputs.length; index++) {
      const others = inputs.length - index - 1;
      if (run.batch === null && others > 0 && this.wantsHelp(elapsed, pace * others, others)) {
        const owners = sharedIntegers(inputs.length).fill(CALLER, 0, index + 1);
        const { deadline } = run.engine;
        const data = this.arena.share({ shared, inputs });
        run.batch = { id: ++this.batchCount, taskName, ...data, deadline, lp: this.options.lp, owners };
        for (const [thread, link] of this.workers) link.send({ ...run.batch, thread });
      } else if (run.batch !== null && !claim(run.batch.owners, index, CALLER)) continue;
      run.runHere(index);
      elapsed = performance.now() - began;
      pace = elapsed / ++done;
    }
    this.paces.set(taskName, pace);
    this.milliseconds += elapsed;
  }

  /** Each worker has to be earned by work, so that a short job on a large machine does not start them all. */
  private wantsHelp(elapsed: number, ahead: number, inputsLeft: number): boolean {
    const { workerFile, workerCount, patience = PATIENCE } = this.options;
    if (ahead < patience.wake) return false;
    const work = this.milliseconds + elapsed + ahead;
    while (this.started < Math.min(workerCount, inputsLeft) && (this.started + 1) * patience.start <= work) {
      this.workers.set(++this.started, startWorker(workerFile, this.bell));
    }
    return [...this.workers.values()].some((link) => ahead >= patience.wait || link.isReady());
  }

  /** Workers hold the batch's deadline, so this wait ends with it. */
  private collect(run: Run<unknown>, batch: Omit<Batch, 'thread'>): void {
    while (run.open.size > 0) {
      const rings = Atomics.load(this.bell, 0);
      for (const link of this.workers.values()) {
        for (let reply = link.receive(); reply !== undefined; reply = link.receive()) {
          if (reply.batch === batch.id) accept(run, reply);
        }
      }
      if (run.open.size > 0 && awaitBell(this.bell, rings)) continue;
      if (run.open.size > 0) this.dropDead();
      for (const index of run.open) if (!this.workers.has(Atomics.load(batch.owners, index))) run.runHere(index);
    }
  }

  private dropDead(): void {
    for (const [thread, link] of this.workers) {
      if (link.isAlive()) continue;
      link.close();
      this.workers.delete(thread);
    }
  }

  /** Workers take no more inputs. One may still be reading the arena, so the next batch gets another. */
  private abandon({ owners }: Omit<Batch, 'thread'>): void {
    for (let index = 0; index < owners.length; index++) claim(owners, index, CALLER);
    this.arena = new Arena();
  }
}

function accept(run: Run<unknown>, { index, result }: Reply): void {
  if (result === null) return run.runHere(index);
  run.outputs[index] = result.output;
  run.open.delete(index);
  run.engine.lp.counts.solved += result.counts.solved;
  run.engine.lp.counts.fallbacks += result.counts.fallbacks;
}
