// Small models with constants, whose results can be worked out by hand.

/**
 * Two coins match with probability P. A bet is worth 2P - 1 a stage, so it beats passing from P = 0.625 up, and only
 * then does the correlation matter.
 */
export const WAGER = `model Wager
horizon 2

const P = 0.9
const STAKE = 1

state A, B: bool

initial {
  A ~ bernoulli(0.5)
  B ~ bernoulli(if A then P else 1 - P)
}

action Bet { reward if A == B then STAKE else -STAKE }
action Pass { reward 0.25 }
`;

export const wagerValue = (p, stages = 2) => stages * Math.max(2 * p - 1, 0.25);
