import type { Approximation } from '../../model/approximation.ts';
import { hiddenVariables, type Model } from '../../model/model.ts';
import { restrictedTo } from '../../schemes/marginals.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import type { Approximator } from './approximator.ts';
import { treeApproximator } from './density-tree.ts';
import { linearApproximator } from './linear-map.ts';
import { projectionApproximator } from './projection.ts';

const approximatorsOf = oncePer((model: Model) => {
  const byContent = new Map<string, Approximator>();
  return oncePer((approximation: Approximation): Approximator => {
    if (approximation.kind === 'linear') return linearApproximator(model, approximation);
    if (approximation.kind === 'tree') {
      return lookUpOrMake(byContent, JSON.stringify(approximation.root), () =>
        treeApproximator(model, approximation.root),
      );
    }
    const marginals = restrictedTo(approximation.marginals, hiddenVariables(model));
    return lookUpOrMake(byContent, marginals.join(';'), () => projectionApproximator(model, marginals));
  });
});

/** Equal schemes and equal trees have the same approximator, and so share their compiled plans. */
export function approximatorOf(model: Model, approximation: Approximation): Approximator {
  return approximatorsOf(model)(approximation);
}
