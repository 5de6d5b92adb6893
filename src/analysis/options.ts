import type { Budget, NamedScheme } from '../model/problem.ts';
import type { ValueFunction } from '../model/value-function.ts';
import type { MonitorOptions } from '../agent/monitor.ts';

export const DEFAULT_MEMORY_MEGABYTES = 1024;

/** What to compute. It is plain data, and everything has a default. */
export interface AnalysisOptions {
  /**
   * How far to go. Each step includes those before it: the value function; schemes with U; E, measured losses and
   * requirements; KL's, L1's and L2's choices; loss against cost. The default is `losses`.
   */
  readonly depth?: 'solve' | 'schemes' | 'losses' | 'rivals' | 'tradeOffs';
  /** Left out: exact, with point-based taking over where exact will not finish. */
  readonly method?: 'exact' | 'monahan' | 'point';
  /** A value function solved elsewhere, in place of solving. */
  readonly valueFunction?: ValueFunction;
  /** On an infinite horizon, where value iteration stops. */
  readonly residual?: number;
  /** One scheme for every vector, in place of the search and of any requirement on it. */
  readonly scheme?: NamedScheme;
  /** Overrides the problem's. */
  readonly budget?: Partial<Budget>;
  /** What the search minimises. */
  readonly bound?: 'u' | 'e';
  readonly switchTest?: 'lp' | 'vs';
  /** What leads the search: the bound, or the sum or the maximum of the vector-space remainders. */
  readonly guide?: 'bound' | 'vs-sum' | 'vs-max';
  readonly seed?: number;
  /** Sampled runs for each measured loss. */
  readonly runs?: number;
  /** What `simulate` sets against the exact agent. The default applies the schemes. */
  readonly monitor?: MonitorOptions;
  /** What the solver's tables may take. */
  readonly memoryMegabytes?: number;
}
