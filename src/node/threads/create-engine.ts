import type { Engine } from '../../engine/engine.ts';
import { createGlpkEngine } from '../../lp/glpk-engine.ts';
import { loadGlpk } from '../../lp/glpk-solver.ts';
import { type Deadline, NO_DEADLINE } from '../../support/deadline.ts';

export interface EngineOptions {
  readonly lp?: 'fast' | 'glpk';
  /** How many threads work, the caller's included. The default is 1. */
  readonly threads?: number;
  readonly deadline?: Deadline;
}

export async function createEngine(options: EngineOptions = {}): Promise<Engine & { close(): void }> {
  return { lp: createGlpkEngine(await loadGlpk()), deadline: options.deadline ?? NO_DEADLINE, pool: null, close() {} };
}
