// The data that the kernel reads. JavaScript allocates all of it, and writes each record's fields in this order.

import { Cells, Floats, Ints } from '../../../lp/kernel/memory';

export { Cells, Floats, Ints };
export type Singles = Cells<f32>;

/** Weights on the hidden states of one cell, in any order. Both bounds scale with them, so they need not sum to 1. */
@unmanaged
export class Belief {
  count: i32;
  states: Ints;
  weights: Floats;
  /** No two stored beliefs have the same. It is 0 for one in scratch space. */
  serial: i32;
  mass: f64;
}

/** A next belief, weighted by its probability: a leaf of the tree of what can be seen. */
@unmanaged
export class Leaf extends Belief {
  branch: i32;
  visible: i32;
  /** The value of the last observation on the way to it. */
  outcome: i32;
  /** It ignores some observations, so it is not a belief that the agent can hold. */
  isLumped: i32;
  /** These three are filled in on request. */
  column: i32;
  lower: f64;
  upper: f64;
}

/** Row r holds the entries from `starts[r]` up to `starts[r + 1]`. */
@unmanaged
class Matrix {
  starts: Ints;
  columns: Ints;
  values: Floats;
}

/** A small matrix, applied to every joint value of the variables that it does not touch. */
@unmanaged
export class Pass {
  /** Its columns are offsets into the source, and `rowTargets` are offsets into the target. */
  matrix: Matrix;
  rowCount: i32;
  rowTargets: Ints;
  /** The untouched values are runs with a stride, and each block says where one run starts. */
  blockCount: i32;
  blockSources: Ints;
  blockTargets: Ints;
  run: i32;
  sourceStride: i32;
  targetStride: i32;
}

/** The arrivals of a transition at which the agent has the same sight. They lie together. */
@unmanaged
export class Branch {
  first: i32;
  count: i32;
  visible: i32;
  /** By arrival, the hidden state that it becomes. Null where they are the same. */
  hiddenOf: Ints;
}

/** From the hidden states of one cell to arrivals. With neither a matrix nor passes, each state stays as it is. */
@unmanaged
export class Transition {
  size: i32;
  arrivalCount: i32;
  matrix: Matrix;
  passCount: i32;
  forward: Cells<Pass>;
  backward: Cells<Pass>;
  /** Of one push or pull through the passes. */
  work: i32;
  branchCount: i32;
  branches: Cells<Branch>;
}

/** The probability of each value of some observation variables, at each arrival of a branch. */
@unmanaged
export class Factor {
  valueCount: i32;
  /** By value and then by arrival. Null for a sensor's only factor if most are 0, which then has the matrix. */
  likelihoods: Floats;
  matrix: Matrix;
}

@unmanaged
export class Sensor {
  factorCount: i32;
  factors: Cells<Factor>;
}

/** One action under one visible value. */
@unmanaged
export class Step {
  transition: Transition;
  rewards: Floats;
  /** By branch. */
  sensors: Cells<Sensor>;
}

/** Vectors over hidden states. Each group interleaves single-precision copies of `LANES` of them. */
@unmanaged
export class VectorMatrix {
  size: i32;
  count: i32;
  groups: Cells<Singles>;
  vectors: Cells<Floats>;
}

/** A belief with upper bounds of its own. */
@unmanaged
export class Tooth {
  next: Tooth;
  belief: Belief;
  /** By action: a bound on the value of taking it at the belief, and the action's plane there. */
  uppers: Floats;
  planes: Floats;
  mask: u64;
}

@unmanaged
export class UpperBound {
  size: i32;
  actionCount: i32;
  /** `actionCount`, rounded up to an even number. */
  width: i32;
  /** By state and then by action. */
  planes: Floats;
  /** By state, the best plane. */
  corners: Floats;
  /** By state, the list of the teeth in which it is the likeliest. Null until there is a tooth. */
  teeth: Cells<Tooth>;
}

/** Both bounds, for one stage and one visible value. */
@unmanaged
export class Cell {
  lower: VectorMatrix;
  upper: UpperBound;
}

/** One thread's scratch space. */
@unmanaged
export class Workspace {
  /** By arrival or by hidden state. It holds zeros between calls. */
  dense: Floats;
  /** A flag for each block of entries of `dense`. It holds zeros between calls. */
  touched: Cells<u8>;
  /** By arrival, once for each factor of a sensor and once more. */
  arrivals: Floats;
  /** Two tables as large as any between two passes. */
  layer: Floats;
  otherLayer: Floats;
  /** The entries of next beliefs. */
  entryCapacity: i32;
  states: Ints;
  weights: Floats;
  /** By branch, as beliefs of `LEAF_BYTES`. */
  predictions: usize;
  leaves: usize;
  leafCapacity: i32;
  /** In preorder, whether each node of the tree of what can be seen is split. */
  shape: Ints;
  /** By leaf: an address for each successor, or a cursor. */
  perLeaf: Ints;
  /** A belief, as offsets and weights for single precision. */
  scanOffsets: Ints;
  scanWeights: Singles;
  /** By column, once for each part of a loop. */
  scores: Singles;
  /** By action: twice, and once more for each part of a loop. */
  sums: Floats;
  /** The steps of a look ahead, and what each is worth. */
  steps: Cells<Step>;
  stepValues: Floats;
}

/** What the threads of one solver share. It starts as zeros, and only the kernel knows its fields. */
@unmanaged
export class Job {
  unclaimed: i32;
  unfinished: i32;
  sleepers: i32;
  isOver: i32;
  helpersWork: i64;
  kind: i32;
  count: i32;
  /** The workspace of the solver's thread, which takes the results. */
  owner: Workspace;
  // The arguments. Each kind of job uses a few.
  belief: Belief;
  next: Cells<Cell>;
  matrix: VectorMatrix;
  bound: UpperBound;
  pass: Pass;
  source: Floats;
  target: Floats;
  column: i32;
  isExact: bool;
  discount: f64;
  leastShare: f64;
}
