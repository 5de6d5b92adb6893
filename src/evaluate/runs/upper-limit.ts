// An upper confidence limit on a mean by betting (Waudby-Smith and Ramdas 2024). It holds for any distribution below a
// known ceiling, and whenever the sampling stops. A gambler bets that each sample falls below a candidate mean; were
// that the true mean, Ville's inequality would keep him from multiplying his stake a hundredfold. The limit is never
// less than about 5 ceilings / n above the samples' mean, since a loss that rare would not have been seen.

/** The limit fails with at most this probability. */
const RISK = 0.01;

/**
 * The share of his wealth that the gambler stakes, and how he divides his money among these strategies beforehand.
 * Staking all is best where the samples vary little against the ceiling, which is usual.
 */
const STRATEGIES = [
  { stake: 1, share: 0.65 },
  ...[1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32, 1 / 64, 1 / 128].map((stake) => ({ stake, share: 0.05 })),
];
/** The search stops when its ends are this close, as a share of their distance from the mean. */
const PRECISION = 1e-3;

export function upperLimit(samples: readonly number[], ceiling: number): number {
  const counts = new Map<number, number>();
  for (const sample of samples) counts.set(sample, (counts.get(sample) ?? 0) + 1);
  const isRefuted = (candidate: number): boolean => {
    let wealth = 0;
    for (const { stake, share } of STRATEGIES) {
      let growth = 0;
      for (const [sample, count] of counts) {
        growth += count * Math.log1p(stake * Math.max(-1, (candidate - sample) / (ceiling - candidate)));
      }
      if ((wealth += share * Math.exp(growth)) >= 1 / RISK) return true;
    }
    return false;
  };
  const mean = samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
  if (mean >= ceiling) return ceiling;
  // Wealth grows with the candidate. The search is by ratio, since the ceiling may be many powers of ten away.
  let [held, refuted] = [(ceiling - mean) / (10 * samples.length), ceiling - mean];
  while (refuted - held > PRECISION * refuted) {
    const middle = Math.sqrt(held) * Math.sqrt(refuted);
    if (isRefuted(mean + middle)) refuted = middle;
    else held = middle;
  }
  return mean + refuted;
}
