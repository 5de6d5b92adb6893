// The results that the command line prints with --json and the library returns. A field, once released, stays.

/** Variables by name, each lone one included: `[["FM"], ["F3", "F4"]]`. */
export type SchemeJson = string[][];

export interface ResultJson {
  formatVersion: 1;
  /** `outOfBudget`, `tooLarge` and `cancelled` mark the best result so far. */
  status: 'done' | 'outOfBudget' | 'tooLarge' | 'cancelled' | 'failed';
  /** Sentences that qualify the result, such as a change of method. */
  notes: string[];
  method: 'exact' | 'monahan' | 'mdp' | 'point' | 'imported' | 'factored' | null;
  /** At the initial belief: minus the cost for a cost model, and the lower bound of a point-based run. */
  value: number | null;
  /** Only for `factored`, whose `value` is the mean of the agent's simulated runs: its 95 % interval. */
  valueInterval?: [number, number];
  /** Only from a point-based run. */
  upper?: number;
  /** For an exact value function: the optimal value is within this of `value`. */
  valueError?: number;
  /** Only from value iteration on an infinite horizon. */
  convergence?: { iterations: number; residual: number; residualTerm: number };
}

export interface StageJson {
  /** Null on an infinite horizon. */
  stagesToGo: number | null;
  vectorCount: number;
  /** For `factored`, the terms. */
  blockCount: number;
}

export interface VectorJson {
  /** Within its stage. */
  id: number;
  action: string;
  /** Visible values under which it applies, if the stage tells any apart. */
  when?: string;
}

export interface SolveJson extends ResultJson {
  /** From 1 stage to go upwards. */
  stages: (StageJson & { vectors?: (VectorJson & { formula: string })[] })[];
}

export interface BoundsJson {
  /** The least guaranteed bound over all initial beliefs: that of branch and bound, or else the least of the next three. */
  tightest: number | null;
  u: number | null;
  e: number | null;
  eRegion: number | null;
  /** If false, the figures are estimates. */
  guaranteed: boolean;
  /** The part of each that is due to the residual of value iteration. */
  residualTerm: number;
  /** Alt sets were merged to fit the budget, so `e` and `eRegion` are looser. */
  merged: boolean;
}

export interface LossJson {
  loss: number;
  /** 95 %. Both ends equal the loss where it is exact. From fewer than 10 runs, it is all that is possible. */
  interval: [number, number];
  /** For certain if `exact`, and otherwise with 99 % confidence, however rare the loss is. */
  atMost: number;
  exact: boolean;
  runs: number | null;
  baseline: 'exactAgent' | 'optimalValue' | 'referenceAgent';
  /** The monitor that the loss was measured against, unless that held the whole belief. */
  reference?: { monitor: 'projected'; scheme: SchemeJson; exact: boolean } | { monitor: 'particles'; count: number };
}

/** Variables that no state names are uniform. */
export type BeliefJson = { state: Record<string, string>; probability: number }[];

export interface JudgementJson {
  bounds: BoundsJson;
  lossless: boolean | null;
  /** The share of the policy's visits that fall on analysed vectors. */
  coverage: number;
  measured: LossJson | null;
  worst: { loss: number; belief: BeliefJson } | null;
  cost: { numbers: number; cliqueVariables: number; cliqueSize: number; operations?: number } | null;
  distances: { kl: number; l1: number; l2: number } | null;
}

export interface SchemeResultJson extends JudgementJson {
  name: string;
  /** As after the `=` of a declaration. */
  text: string;
  /** Null for a density tree or a linear map. */
  scheme: SchemeJson | null;
  stages: { stagesToGo: number | null; bound: number; dropped: SchemeJson }[];
}

export interface AnalysedVectorJson extends VectorJson {
  bound: number;
  /** Ids, its own included. Null if it was not analysed. */
  switchSet: number[] | null;
  /** Null for a density tree or a linear map. */
  scheme: SchemeJson | null;
  /** Some member of the switch set was not decided. */
  loose: boolean;
  /** How often a run from the start intends it, discounted on an infinite horizon. Null if that was not measured. */
  visits: number | null;
  /** The part of the measured loss that arises where it is intended. The parts sum to that loss. */
  lossShare: number | null;
}

export interface RequirementJson {
  /** Null for the search's schemes. */
  scheme: string | null;
  maxLoss: number;
  /** Only where it is about the model's own initial belief alone. */
  fromStart?: true;
  verdict: 'met' | 'violated' | 'unproven' | 'unchecked';
  message: string;
}

/** The top-level figures are those of the search's schemes, or of the one scheme given in their place. */
export interface AnalyzeJson extends ResultJson, JudgementJson {
  stages: (StageJson & { bound: number | null; vectors: AnalysedVectorJson[] })[];
  /** What the search's schemes were chosen for. Null where a scheme was given in their place. */
  objective: 'start' | 'worstCase' | null;
  /** The cheapest declarable scheme that loses no more from the start than the best, or than a requirement allows. */
  recommended: SchemeResultJson | null;
  /** The declared schemes that were judged. */
  schemes: SchemeResultJson[];
  /** The best density tree found, if the budget names a number of leaves. */
  tree: SchemeResultJson | null;
  /** The choices of KL, L1 and L2, if a comparison was asked for. */
  comparison: SchemeResultJson[];
  requirements: RequirementJson[];
}

export interface SimulateJson extends ResultJson {
  monitor: 'projected' | 'exact' | 'particles';
  /** Null if a limit left nothing measured. */
  loss: number | null;
  interval: [number, number] | null;
  atMost: number | null;
  exact: boolean;
  runs: number | null;
  baseline: LossJson['baseline'] | null;
  reference?: LossJson['reference'];
  bounds: BoundsJson;
  worst: JudgementJson['worst'];
  cost: JudgementJson['cost'];
}
