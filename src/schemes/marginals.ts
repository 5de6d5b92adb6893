import type { Approximation, Marginal, Projection } from '../model/approximation.ts';
import { TooLargeError } from '../support/errors.ts';

export function contains(whole: Marginal, part: Marginal): boolean {
  return part.every((variable) => whole.includes(variable));
}

/** Whether some marginal of the scheme holds all these variables. A lone variable is always kept. */
export function keeps(marginals: readonly Marginal[], variables: Marginal): boolean {
  return variables.length < 2 || marginals.some((marginal) => contains(marginal, variables));
}

export function compareMarginals(a: Marginal, b: Marginal): number {
  for (let at = 0; at < Math.min(a.length, b.length); at++) if (a[at] !== b[at]) return a[at] - b[at];
  return a.length - b.length;
}

/** Those that no other contains, each once, in lexical order. */
export function maximalMarginals(marginals: readonly Marginal[]): Marginal[] {
  const kept: Marginal[] = [];
  for (const marginal of marginals.toSorted((a, b) => b.length - a.length)) {
    if (marginal.length > 0 && !kept.some((other) => contains(other, marginal))) kept.push(marginal);
  }
  return kept.sort(compareMarginals);
}

/** The maximal marginals of two or more variables: the one form in which equal schemes are equal. */
export function correlations(marginals: readonly Marginal[]): Marginal[] {
  return maximalMarginals(marginals.filter((marginal) => marginal.length > 1));
}

/** The scheme with each lone variable written out. */
export function withLoneVariables(marginals: readonly Marginal[], variables: Iterable<number>): Marginal[] {
  const joint = correlations(marginals);
  const covered = new Set(joint.flat());
  const lone = [...variables].filter((variable) => !covered.has(variable)).map((variable) => [variable]);
  return [...joint, ...lone].sort(compareMarginals);
}

/** What the scheme keeps of some variables. */
export function restrictedTo(marginals: readonly Marginal[], variables: readonly number[]): Marginal[] {
  return correlations(marginals.map((marginal) => marginal.filter((variable) => variables.includes(variable))));
}

export function schemeKey(marginals: readonly Marginal[]): string {
  return correlations(marginals).join(';');
}

export function projectionOf(marginals: readonly Marginal[]): Projection {
  return { kind: 'projection', marginals: correlations(marginals) };
}

/** The variables in the largest marginal. A lone variable is a marginal of one. */
export function schemeWidth(marginals: readonly Marginal[]): number {
  return marginals.reduce((widest, { length }) => Math.max(widest, length), 1);
}

/** The approximation of a factored agent, which can keep nothing but a projection. */
export function factoredProjection(approximation: Approximation): Projection {
  if (approximation.kind === 'projection') return approximation;
  throw new TooLargeError(
    'An agent whose vectors are sums of terms can keep marginals, but no density tree or linear map.',
  );
}
