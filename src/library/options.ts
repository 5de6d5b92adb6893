import type { MonitorOptions } from '../agent/monitor.ts';

/** Changes to a model as it is read. */
export interface ModelOverrides {
  /** New values for the model's constants. */
  constants?: Readonly<Record<string, number | boolean>>;
  /** Null is infinite. */
  horizon?: number | null;
  discount?: number;
  initial?: 'uniform';
}

export interface SolveOptions {
  /** Left out: exact, with point-based taking over where exact will not finish. */
  method?: 'exact' | 'monahan' | 'point';
  /** On an infinite horizon, the change of the value at which value iteration stops. */
  residual?: number;
  /** In seconds. The result is then the best so far, and its status says so. */
  timeLimit?: number;
  /** In megabytes. The default is 1024. */
  memoryLimit?: number;
  lp?: 'fast' | 'glpk';
  /** The default is one for each core. Results do not depend on it. */
  threads?: number;
  /** Stops the work, which then resolves with the best result so far. */
  signal?: AbortSignal;
  /** Hears of each step, as a phrase for people. */
  onProgress?: (phase: string) => void;
}

export interface SchemeOptions extends SolveOptions {
  /** The path of a value function solved elsewhere: .alpha, .pg, .policy, or an exported policy. */
  policy?: string;
  /**
   * One scheme for every vector, in place of the search: a declared name, a projection such as `{A, B} {B, C}`, a
   * density tree, or any linear map. `matrix[s][t]` is the share of state s's probability that goes to state t, over
   * the joint values of the hidden variables, the last variable fastest.
   */
  scheme?: string | { readonly matrix: readonly (readonly number[])[] };
  maxConstraints?: number;
  maxMarginal?: number;
  /** What the search minimises. */
  bound?: 'u' | 'e';
  switchTest?: 'lp' | 'vs';
  /** What leads the search: the bound, or the sum or the maximum of the vector-space remainders. */
  search?: 'bound' | 'vs-sum' | 'vs-max';
  seed?: number;
  /** The runs for each loss that has to be sampled. */
  runs?: number;
}

export interface AnalyzeOptions extends SchemeOptions {
  /** Also seek the best density tree with this many leaves. */
  maxLeaves?: number;
  /** Stop after the schemes and U. */
  quick?: boolean;
  /** Also judge the schemes that KL, L1 and L2 would choose. */
  compare?: boolean;
}

export interface SimulateOptions extends SchemeOptions {
  /** The default applies the schemes. */
  monitor?: MonitorOptions;
}
