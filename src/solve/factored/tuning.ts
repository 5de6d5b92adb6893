/** Every tuned number of the factored solver. They were chosen together, on all benchmark domains at once. */
export const TUNING = {
  /** Vectors in all. They let an action be right for several reasons, and more of them slow every step. */
  vectors: 127,
  mostVectorsPerAction: 8,
  /** Up to this horizon each stage has its own vectors. Beyond it the end matters too little to pay for them. */
  stagesApart: 12,
  /** Terms over several variables that pay for themselves: this many, or so many for each term of one variable. */
  fewJointTerms: 24,
  jointTermsPerLiteral: 1.2,
  /** Terms for the joint values of the visible variables, which make a step about twice as slow at this many. */
  mostContextTerms: 4000,
  /** The widest marginal, and the largest table, that the agent keeps in order to monitor exactly. */
  widestMarginal: 6,
  largestTable: 64,
  /** Failing that, it keeps pairs whose errors correlate this much, unless a step gets so much longer and is not cheap. */
  weakestPair: 0.12,
  mostSlowdown: 3,
  cheapStep: 30_000,
  /** The most that learning expects a step to cost, in ordinary rewards for each term. More would drown all else. */
  worstPenalty: 30,

  /** Adam's first rates, in the critic's scale and in the actor's log-odds. */
  criticRate: 2e-3,
  criticInputRate: 1.5e-3,
  actorRate: 0.05,
  /** Rates and the temperature fall as 1/√(1 + steps / this), so that no run needs to know its length. */
  annealingSteps: 4000,
  /** Steps between updates, which cost about as much as a step. */
  criticEvery: 2,
  actorEvery: 4,
  /** Steps between two inputs that whitening counts, each of which costs the square of its terms. */
  whiteningEvery: 2,
  /** Added to each input's variance before whitening, so that an input that hardly varies is not blown up. */
  criticDamping: 0.03,
  actorDamping: 0.01,

  /** The λ of the critic's returns. Each step already averages over the model, so a short trace is enough. */
  trace: 0.6,
  /** The steps of each lane that the critic draws its samples from, and those between two updates of their returns. */
  stepsRemembered: 128,
  stepsBetweenReturns: 16,
  /** How far the critic's scale follows the returns at each such update. */
  rescalingShare: 0.05,
  /** Earned rewards correct the expected ones by half where their noise is this share of the critic's scale. */
  bearableNoise: 0.1,

  /** The weight of the actor's entropy, as a share of the critic's scale. It keeps the scores in proportion to values. */
  temperature: 0.01,
  /** An action that turns out better than the best is raised with this weight, however unlikely it has become. */
  lift: 0.3,
  /** In the critic's scale, the most that one action counts as worse than another. Adam is slow to forget an outlier. */
  widestGap: 20,
  /** An action is always tried if it is likelier than one in this many. So many more are tried by lot. */
  triedOneIn: 30,
  triedByLot: 2,
  /** The policy is the running average of about this last share of the steps, which takes out most of their noise. */
  averagedShare: 0.1,

  /** The chance of a random action at any step. */
  randomShare: 0.02,
  /** The share of the lanes that start from rare situations, their mean number of random steps, and of steps after. */
  explorers: 0.5,
  explorerRandomSteps: 3,
  explorerSteps: 12,
  /** Other runs end at this share of the rate at which the discount would end them. */
  endingShare: 0.7,
};
