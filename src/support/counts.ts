// The probabilities of 0, 1, 2 and so on under the distributions of counts. No factorial is formed, so none overflows.

/** A Poisson distribution has no end, so it is listed until its probabilities fall below this. */
export const NEGLIGIBLE_PROBABILITY = 1e-100;

/** Of the successes in independent trials, by Pascal's triangle. It takes time that is quadratic in the trials. */
export function binomialProbabilities(trials: number, chance: number): number[] {
  const row = [1];
  for (let trial = 1; trial <= trials; trial++) {
    row.push(0);
    for (let count = trial; count > 0; count--) row[count] = row[count] * (1 - chance) + row[count - 1] * chance;
    row[0] *= 1 - chance;
  }
  return row;
}

/** Found outwards from the likeliest count, since the probability of 0 underflows at a rate of some hundreds. */
export function poissonProbabilities(rate: number): number[] {
  const mode = Math.floor(rate);
  const weights = Array.from({ length: mode + 1 }, () => 1);
  for (let count = mode; count > 0; count--) weights[count - 1] = (weights[count] * count) / rate;
  while (weights.at(-1)! >= NEGLIGIBLE_PROBABILITY) weights.push((weights.at(-1)! * rate) / weights.length);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}
