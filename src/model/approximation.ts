/** State variables, ascending, whose joint distribution is kept. */
export type Marginal = readonly number[];

/** A projection scheme. A variable in no marginal stands alone, so `[]` keeps no correlation. */
export interface Projection {
  readonly kind: 'projection';
  readonly marginals: readonly Marginal[];
}

/** A split with one child for each value of the variable, or null for a leaf, whose states share its mass evenly. */
export type TreeNode = { readonly variable: number; readonly children: readonly TreeNode[] } | null;

export interface DensityTree {
  readonly kind: 'tree';
  readonly root: TreeNode;
}

/**
 * Any linear map of beliefs. `matrix[s][t]` is the share of state s's mass that goes to state t, so each row sums
 * to 1. States are the joint values of the hidden variables, the last variable fastest.
 */
export interface LinearMap {
  readonly kind: 'linear';
  readonly matrix: readonly (readonly number[])[];
}

/** A way to simplify a belief before a decision. */
export type Approximation = Projection | DensityTree | LinearMap;

/** None for a tree or a linear map. */
export function keptMarginals(approximation: Approximation): readonly Marginal[] {
  return approximation.kind === 'projection' ? approximation.marginals : [];
}
