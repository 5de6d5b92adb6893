import type { Marginal } from '../model/approximation.ts';
import type { SparseBelief } from '../model/sparse-belief.ts';

/** The expected discounted reward that an approximate agent gives up. */
export interface MeasuredLoss {
  readonly loss: number;
  /** A 95 % interval. Both ends equal the loss where it is exact. From too few runs, it is all that is possible. */
  readonly interval: readonly [number, number];
  /** The loss is at most this: for certain where it is exact, and otherwise with 99 % confidence, however rare it is. */
  readonly atMost: number;
  /** By enumeration or by proof, not by sampling. Against a `referenceAgent`, it means that the agent is that one. */
  readonly exact: boolean;
  /** Null where it is exact. */
  readonly runs: number | null;
  /** Where exact monitoring is out of reach, the optimal value or the best affordable monitor stands in for it. */
  readonly baseline: 'exactAgent' | 'optimalValue' | 'referenceAgent';
  /** The monitor of the agent that it was measured against, unless that held the whole belief. */
  readonly reference?: ReferenceMonitor;
}

/** The mean of an agent's discounted rewards in sampled runs, and its 95 % interval. */
export interface MeasuredValue {
  readonly value: number;
  readonly valueInterval: readonly [number, number];
  readonly runs: number;
}

/** Fewer runs than this give no interval. */
export const RUNS_FOR_INTERVAL = 10;

/** The best monitor that can be afforded. A scheme `isExact` if the network proves that it changes no belief that matters. */
export type ReferenceMonitor =
  | { readonly kind: 'exact' }
  | { readonly kind: 'projected'; readonly marginals: readonly Marginal[]; readonly isExact: boolean }
  | { readonly kind: 'particles'; readonly count: number };

/** The worst initial belief that a search found. Its loss is exact, so it is a lower bound on the worst case. */
export interface WorstBelief {
  readonly belief: SparseBelief;
  readonly loss: number;
}

export interface MonitoringCost {
  /** Probabilities stored between decisions, at most. */
  readonly numbers: number;
  /** The largest clique of any update: its variables, and its joint values. */
  readonly cliqueVariables: number;
  readonly cliqueSize: number;
  /** For a factored agent: the multiplications of its longest update. */
  readonly operations?: number;
}

/** How far an approximation moves a belief. KL is of the true belief from the approximate one, in nats. */
export interface Distances {
  readonly kl: number;
  readonly l1: number;
  readonly l2: number;
}

/** A belief at which the real approximation, not the LP's relaxation, changes the decision. */
export interface SwitchExample {
  /** Indices into the value function. */
  readonly stage: number;
  readonly set: number;
  readonly belief: SparseBelief;
  /** The best vector at the belief, and the best after its approximation. */
  readonly intended: number;
  readonly executed: number;
  /** The difference of the two at the belief. */
  readonly loss: number;
}
