import type { VectorBound } from '../bounds/vector-bound.ts';
import type { LossSources } from '../evaluate/loss-sources.ts';
import type { LpCounts } from '../lp/lp-engine.ts';
import type { Approximation, Marginal } from '../model/approximation.ts';
import type { PerVector } from '../model/value-function.ts';
import type {
  Distances,
  MeasuredLoss,
  MeasuredValue,
  MonitoringCost,
  SwitchExample,
  WorstBelief,
} from '../evaluate/measurements.ts';
import type { MonitorOptions } from '../agent/monitor.ts';
import type { Solution } from '../solve/solver.ts';

export type { Solution };

export type Status = 'running' | 'done' | 'outOfBudget' | 'tooLarge' | 'cancelled' | 'failed';

/** Totals over the whole horizon, for the worst initial belief. Each includes `residualTerm`. */
export interface Totals {
  readonly u: number;
  readonly e: number | null;
  readonly eRegion: number | null;
  /** It is there once it has come below the others. */
  readonly branchAndBound?: number;
  /** If false, these are estimates and must never be called bounds. */
  readonly guaranteed: boolean;
  /** The solver's own error: what a residual, pruning and rounding can give up. It is often 0 on a finite horizon. */
  readonly residualTerm: number;
  /** Alt sets outgrew the budget and were merged, so E and E-region are looser than they could be. */
  readonly merged: boolean;
}

/** What is known about one way to monitor. Fields that are null fill in as the analysis goes on. */
export interface Judgement {
  readonly name: string;
  /** The approximation that every vector uses, or null where the search varied it by stage or by vector. */
  readonly approximation: Approximation | null;
  readonly vectors: PerVector<VectorBound>;
  /** B^k, by stage. */
  readonly stageBounds: readonly number[];
  readonly totals: Totals;
  /** False for an estimate beyond the range of the values, and on sums of terms, where B sees one decision only. */
  readonly isTotalTelling: boolean;
  /** If false, the first stages are unsolved. There is then no agent, and the totals say nothing. */
  readonly hasAllStages: boolean;
  /** Proved, as in lossless.ts. A scheme that is not lossless need not lose: see `isLossy`. */
  readonly lossless: boolean;
  /** The share of the policy's visits that fall on analysed vectors; 1 when all are analysed. */
  readonly coverage: number;
  /** By stage, the correlations that are dropped although they can change a decision, the weightiest first. */
  readonly dropped: readonly (readonly Marginal[])[];
  /** A practical scheme that contains this one and is proved lossless, where one was found. */
  readonly repair: readonly Marginal[] | null;
  readonly cost: MonitoringCost | null;
  /** From the model's own initial belief. */
  readonly loss: MeasuredLoss | null;
  /** Where that loss arises. */
  readonly sources: LossSources | null;
  /** For sums of terms: what the agent earns, where this is not the scheme that the solution's value is for. */
  readonly earnings?: MeasuredValue;
  readonly worst: WorstBelief | null;
  /** `none` means that a search ran and found no real switch. */
  readonly example: SwitchExample | 'none' | null;
  readonly distances: Distances | null;
}

export interface RequirementVerdict {
  /** `violated` needs a belief that shows it. Without one, a bound above the limit is `unproven`. */
  readonly verdict: 'met' | 'violated' | 'unproven';
  /** The tightest guaranteed bound, if there is one. */
  readonly bound: number | null;
  /** For `violated`: the loss, and the initial belief that has it. A null belief is the model's own. */
  readonly witness: { readonly loss: number; readonly belief: WorstBelief['belief'] | null } | null;
  /** For a requirement from the start: the measurement that the verdict rests on, if it rests on one. */
  readonly measured: MeasuredLoss | null;
  /** For an unmet requirement on the search: a budget under which it is met, where one was found. */
  readonly neededBudget: { readonly constraints: number; readonly marginal: number } | null;
}

/** The scheme that a distance between beliefs would choose under the search's budget. */
export interface Rival {
  readonly measure: keyof Distances;
  readonly judgement: Judgement;
}

/** One point of loss against monitoring cost. */
interface TradeOff {
  readonly constraints: number;
  /** The search's scheme for each vector, with this many constraints. */
  readonly ours: Judgement;
  /** One practical scheme that contains them all, which can be written as a declaration. It may have more constraints. */
  readonly union: readonly Marginal[];
  readonly kl: Judgement | null;
}

/** What `simulate` measured. */
export interface Simulation {
  readonly monitor: MonitorOptions;
  readonly loss: MeasuredLoss;
}

/** What the search's schemes were chosen for: the model's own initial belief, or the worst one. */
export type Objective = 'start' | 'worstCase';

/** What is known of the recommended scheme beyond its judgement. */
export interface Recommendation {
  /** The network proves that from the start it changes no belief that bears on a decision. */
  readonly isExact: boolean;
  /** The time did not suffice for the search, so it is only the best of a few guesses. */
  readonly isDefault: boolean;
  /** The runs are too few to tell it from a declared scheme, or from keeping no correlation. */
  readonly isUncertain: boolean;
  /** No single scheme within the budget meets the model's requirement, though schemes for each vector do. */
  readonly exceedsBudget: boolean;
}

/** The one record behind every view. It is plain data, and each update replaces whole fields. */
export interface Analysis {
  readonly status: Status;
  /** What is under way, or how it ended, as a phrase for users. */
  readonly phase: string;
  /** The caveats that the report and the command line show: a change of method, a limit reached, a loosened bound. */
  readonly notes: readonly string[];
  readonly solution: Solution | null;
  /** For a point-based policy from a file, whose stated value nothing here proves: what its exact agent earns. */
  readonly givenEarnings: MeasuredValue | null;
  /** The search's scheme for each vector, or the one scheme that the options put in its place. */
  readonly found: Judgement | null;
  /** Null while `found` is, and where `found` is a given scheme. */
  readonly objective: Objective | null;
  /** The cheapest single scheme that loses no more from the start than the best, or than a requirement allows. */
  readonly recommended: Judgement | null;
  readonly recommendation: Recommendation | null;
  /** One practical scheme that contains all of the search's, which can be written as a declaration. */
  readonly union: readonly Marginal[] | null;
  /** The best density tree found, where the budget asks for one. */
  readonly tree: Judgement | null;
  /** These two run parallel to the problem's schemes and requirements. */
  readonly declared: readonly (Judgement | null)[];
  readonly requirements: readonly (RequirementVerdict | null)[];
  readonly rivals: readonly Rival[];
  readonly tradeOffs: readonly TradeOff[];
  readonly simulation: Simulation | null;
  /** The linear programs that this job has solved. It is filled in at the end. */
  readonly lpCounts: LpCounts;
  /** The names of the steps that this job has worked on. The results of the others were kept from earlier jobs. */
  readonly stepsRun: readonly string[];
}

export const NOTHING_YET: Analysis = {
  status: 'running',
  phase: 'starting',
  notes: [],
  solution: null,
  givenEarnings: null,
  found: null,
  objective: null,
  recommended: null,
  recommendation: null,
  union: null,
  tree: null,
  declared: [],
  requirements: [],
  rivals: [],
  tradeOffs: [],
  simulation: null,
  lpCounts: { solved: 0, fallbacks: 0 },
  stepsRun: [],
};

/** The phase of an analysis that has ended. */
export const LAST_PHASES = {
  done: 'done',
  outOfBudget: 'stopped at the time limit',
  tooLarge: 'too large',
  cancelled: 'cancelled',
  failed: 'failed',
} as const;

export const CANCELLED_AT_ONCE: Analysis = { ...NOTHING_YET, status: 'cancelled', phase: LAST_PHASES.cancelled };

export function tightestTotal({ u, e, eRegion, branchAndBound }: Totals): number {
  return Math.min(u, e ?? u, eRegion ?? u, branchAndBound ?? u);
}

/** The largest loss that was computed exactly, from any initial belief. 0 if there is none. */
export function enumeratedLossOf({ loss, worst }: Judgement): number {
  return Math.max(0, loss?.exact ? loss.loss : 0, worst?.loss ?? 0);
}

/** Whether an initial belief is known from which the agent loses. A bound above 0 does not show that. */
export function isLossy(judgement: Judgement): boolean {
  const { example, stageBounds, totals } = judgement;
  const isAtStart = example !== null && example !== 'none' && example.stage === stageBounds.length - 1;
  return enumeratedLossOf(judgement) > 0 || (isAtStart && totals.guaranteed && example.loss > totals.residualTerm);
}
