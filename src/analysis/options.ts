import type { MonitorOptions } from '../agent/monitor.ts';
import type { Budget, NamedScheme } from '../model/problem.ts';
import type { ValueFunction } from '../model/value-function.ts';
import type { AnalysisFields } from '../options/types.ts';

/**
 * How far an analysis goes. Each depth includes those before it: the value function; schemes with U; E, measured losses
 * and requirements; KL's, L1's and L2's choices; loss against cost.
 */
export const DEPTHS = ['solve', 'schemes', 'losses', 'rivals', 'tradeOffs'] as const;
export type Depth = (typeof DEPTHS)[number];

/** What to compute: the options that the table sends here, and those below. It is plain data, and all have defaults. */
export interface AnalysisOptions extends AnalysisFields {
  /** The default is `losses`. */
  readonly depth?: Depth;
  /** A value function solved elsewhere, in place of solving. */
  readonly valueFunction?: ValueFunction;
  /** One scheme for every vector, in place of the search and of any requirement on it. */
  readonly scheme?: NamedScheme | 'recommended';
  /** The search serves the worst case unless `bound` says otherwise, and the recommendation gets little work. */
  readonly quick?: boolean;
  /** Overrides the problem's. */
  readonly budget?: Partial<Budget>;
  /** What `simulate` sets against the exact agent. The default applies the schemes. */
  readonly monitor?: MonitorOptions;
}
