/**
 * The tuned numbers of point-based solving. None bears on whether a bound holds. Work is counted in units of about half
 * a nanosecond. Tolerances of the arithmetic stand beside the loops in ./kernel.
 */
export const TUNING = {
  memory: {
    /** Of the memory limit, for the search. The rest is for the copies of the policy, and for garbage. */
    countedShare: 0.55,
    /** Of that, for the listed model and the first bounds, so that the search has room to improve on them. */
    setUpShare: 0.85,
    /** Numbers in the policy, for each megabyte. Each is held three times. */
    policyNumbersPerMegabyte: 12_000,
    /** A policy file takes about 17 bytes a number, so there are no more than this, or than so many vectors for each state. */
    policyNumbers: 2.5e6,
    policyVectors: 40,
  },
  threads: {
    /** With fewer hidden states, hardly any loop lasts long enough to be shared. */
    leastStates: 256,
    /** A job has only a few parts. */
    mostHelpers: 3,
  },
  listing: {
    /** A state takes some hundreds of bytes in the first bounds. */
    statesPerMegabyte: 2048,
    /** A state's code and its place must fit in one double to be sorted. */
    mostStates: 2 ** 22,
    /** Up to here the states that cannot be reached cost next to nothing, and give other beliefs useful vectors. */
    allStatesUpTo: 2 ** 10,
    /** Passes cost about this many products a state, so shorter rows are always listed. */
    longRow: 16,
    /** A table between two passes may be this many times as large as the most states. */
    layerFactor: 2,
    /** A pass is compiled from this many table look-ups at most, which take about 50 ms. */
    mostLookUps: 2 ** 16,
    /** What is tried while another solver waits. Beyond it the factored solver finds better policies in equal time. */
    trial: { states: 2 ** 16, work: 3e8, workIfAllFit: 2e9, entries: 3e6, passWork: 2.5e7 },
  },
  /** What else must hold for a model to be kept from the factored solver. */
  agent: {
    /** To find the probability of each listed state after an action: about three milliseconds. */
    mostMultiplications: 8e6,
    /** So many actions are tried, since each takes milliseconds to compile. */
    actionsTried: 32,
    /** Where each stage lists its vectors, more hidden states leave room for too few of them. */
    mostStatesOverStages: 2048,
    /** Stages are listed unless the discount leaves less than this beyond the horizon. */
    negligibleTail: 1e-3,
  },
  sensors: {
    /** Joint observations are listed up to the larger of these, where a look ahead still takes microseconds. */
    jointEntries: 2 ** 15,
    jointEntriesPerArrival: 8,
    /** Beyond, an observation is told apart if it has this share of the probability: coarsely to choose an action. */
    coarseShare: 1 / 24,
    fineShare: 1 / 400,
    /** Room for such a tree. Once it is half full, nothing more is told apart. */
    wideLeaves: 8192,
    wideEntries: 2e6,
  },
  firstBounds: {
    /** Iteration stops after this much work, or this share of the time. Trials and sweeps carry on from there. */
    upperWork: 2e9,
    blindWork: 4e8,
    timeShare: 0.35,
    /** What may be left open, as shares of the value at the start. Better plans soon replace the blind ones. */
    upperTolerance: 5e-3,
    blindTolerance: 5e-2,
    /** Within the first millisecond or so, iteration goes on to this share. */
    preciseTolerance: 1e-7,
    preciseWork: 2e6,
    /** Blind policies, at most: a few serve as well as many, and each takes a vector in every set. */
    blindPolicies: 12,
    blindMemoryShare: 0.15,
    /** For sweeps towards the fast informed bound before the search begins. */
    informedWork: 3e7,
  },
  precision: {
    /** The bounds have met when they are within this share of the value, so that its six printed digits are right. */
    ofValue: 1e-6,
    /** Rounding keeps them from meeting closer than this share of it. */
    finest: 1e-11,
  },
  search: {
    /**
     * Shares of the work: while the policy still gains, once only the upper bound does, while the search is cautious,
     * and in its opening.
     */
    shares: {
      guidedTrials: [0.24, 0.42, 0.13, 0.48],
      policyTrials: [0.28, 0.1, 0.22, 0.2],
      backups: [0.3, 0.1, 0.2, 0.2],
      evaluation: [0.12, 0.03, 0.33, 0.08],
      teeth: [0.04, 0.27, 0.07, 0.03],
      corners: [0.02, 0.08, 0.05, 0.01],
    },
    /** The opening goes deep along few paths, which is best while backups are few. A large model never leaves it. */
    openingBackups: 3000,
    /** In choosing between the first two shares, a gain of the policy counts this many times as much as one of the bound. */
    policyWeight: 10,
    /** Once only the upper bound gains, this share of the guided trials back the lower one up too. */
    lowerBackupShare: 0.15,
    /** A backup tries so many actions for certain, and the one in place r by its upper bound with this over r as chance. */
    sureActions: 2,
    /** From this many states in a belief on, two actions have their upper bounds renewed at once, for two threads. */
    pairedUppersFrom: 64,
    /** What a sweep does in one turn, and what a turn with nothing to do is charged. */
    turnWork: 200_000,
    leastTurnWork: 2000,
    /** Work that cannot be interrupted is left undone beyond this, so that a deadline is kept. */
    longestPiece: 2e8,
    /** Measuring the bounds takes at most this share of the work, however many roots there are. */
    measuringShare: 0.05,
    /** The share of the gap that may be given up, over a whole run of the agent, to make fewer plans. */
    negligibleShare: 6e-3,
    /** Below this share of the value, the gap is too narrow for single precision to choose actions. */
    narrowGap: 1e-2,
  },
  trials: {
    /** A guided trial goes as deep as it takes to bring the gap down to this share of what it is. */
    aim: 0.6,
    /** In the opening, the share of policy trials that are greedy. They find long cycles of plans sooner. */
    greedyShare: 0.8,
    /** Any other draws its chance of trying another action from 0 up to this. */
    mostExploration: 0.2,
    /** The share of those that follow the upper bound's actions in place of the lower bound's. */
    optimisticShare: 0.3,
    /** On an infinite horizon, so that a discount near 1 does not fill the memory with one path. */
    mostDepth: 2000,
  },
  demand: {
    /** The share that a plan hands on to its successors in each sweep, so that old demand fades. */
    handedOn: 0.5,
    /** Less than this only makes beliefs dense. */
    forgottenBelow: 1e-6,
  },
  rounds: {
    /** Each round multiplies the work so far by this, so that certifying stays a small share of it. */
    growth: 2.5,
    firstWork: 1e7,
    /** The search is cautious in this last share of a round, or of any budget, so that harm from edits is mended. */
    cautiousShare: 0.15,
    /** The search's own gap, as a share of the precision, at which a certified policy is likely to be within it. */
    nearlyMet: 0.7,
    /** The share of all time that is kept back to certify: this multiple of the share that it took last, within limits. */
    safety: 1.5,
    leastReserve: 0.02,
    mostReserve: 0.35,
    /** Between two reports: about a tenth of a second. */
    reportWork: 2e8,
  },
  certifying: {
    /** What may be given up to have fewer vectors: the larger of these two. */
    shareOfGap: 1e-3,
    shareOfPrecision: 0.1,
    /** What may be given up to need fewer sweeps, as a share of that. */
    shareForSweeps: 0.2,
    /** The sweeps may take as much work as all before them took, or this much, and this share of the time that is left. */
    leastSweepWork: 1e7,
    sweepTimeShare: 0.7,
    /** On an infinite horizon weight is always under way. It is followed for these passes or this share of all work. */
    leastPasses: 8,
    flowShare: 0.02,
    /** Few plans lose nearly as much as they may, so each may lose this multiple of an even share. */
    toleranceFactor: 4,
  },
  checkpoints: {
    /** Of the upper bound. A checkpoint is copied between threads and stored, and this is about 12 MB. */
    mostEntries: 1e6,
  },
  longHorizons: {
    /** From here on, a controller that all stages share gets further than a search of each stage in the same time. */
    leastStages: 10,
    /** It is sought at a discount that looks as far ahead as the horizon, but at most this, since more is slow. */
    mostDiscount: 0.99,
    /** Each stage gets a search of its own too, if that takes at most so many cells and this much work to lay out. */
    mostCells: 20_000,
    mostLayoutWork: 1e9,
    /** The search that has the worse policy gets this share of the other's work, and none in this last share of the time. */
    trailingShare: 0.25,
    leaderOnlyShare: 0.5,
    /** The shared controller has this much work before each stage is laid out, so that a policy comes early. */
    headStart: 2e8,
    /** The controller is chosen small enough for its vectors to be listed at so many stages. */
    stagesToFit: 40,
    /** Beyond this many hidden states, all stages share one partition, since each takes more room than its vectors. */
    sharedPartitionStates: 256,
    /** One stage serves all if the discount leaves less than this share of the gap beyond the horizon. */
    truncationShare: 5e-3,
  },
} as const;
