const NORMAL_QUANTILE = 1.959964;
/** Student's 97.5 % quantiles for 1 to 4 degrees of freedom, where the expansion below is too rough. */
const SMALL_QUANTILES = [12.706, 4.303, 3.183, 2.777];
/** With 95 % confidence, what no run of n shows has a probability below this over n. */
const UNSEEN_RUNS = 3;
/** Student's interval is too short where a few runs hold the loss. Room for this many more of them makes up for it. */
const EXTREME_RUNS = 2;

export interface Estimate {
  readonly mean: number;
  readonly low: number;
  readonly high: number;
}

/**
 * The mean with a 95 % interval. Where all samples agree, `unseen` says how far off another one could be. `rare` is how
 * far above the mean a sample is known to be possible, whether or not one was drawn.
 */
export function estimate(samples: readonly number[], unseen: number, rare = 0): Estimate {
  const count = samples.length;
  const mean = samples.reduce((sum, sample) => sum + sample, 0) / count;
  const unseenShare = Math.min(1, UNSEEN_RUNS / count);
  if (samples.every((sample) => sample === samples[0])) {
    const [only] = samples;
    return { mean: only, low: only - unseen * unseenShare, high: only + Math.max(unseen, rare) * unseenShare };
  }
  const variance = samples.reduce((sum, sample) => sum + (sample - mean) ** 2, 0) / (count - 1);
  const margin = studentQuantile(count - 1) * Math.sqrt(variance / count);
  const tail = (sign: number): number =>
    (EXTREME_RUNS * samples.reduce((most, sample) => Math.max(most, sign * (sample - mean)), 0)) / count;
  return { mean, low: mean - margin - tail(-1), high: mean + margin + Math.max(tail(1), rare * unseenShare) };
}

/** By the Cornish-Fisher expansion. */
function studentQuantile(freedom: number): number {
  const z = NORMAL_QUANTILE;
  const [first, second] = [(z ** 3 + z) / 4, (5 * z ** 5 + 16 * z ** 3 + 3 * z) / 96];
  return SMALL_QUANTILES[freedom - 1] ?? z + first / freedom + second / freedom ** 2 + 3 / freedom ** 3;
}
