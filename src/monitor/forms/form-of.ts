import type { Approximation } from '../../model/approximation.ts';
import type { Model } from '../../model/model.ts';
import { restrictedTo } from '../../schemes/marginals.ts';
import { workspaceOf } from '../inference/workspace.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import { treeForm } from './density-tree.ts';
import type { Form } from './form.ts';
import { linearForm } from './linear-map.ts';
import { projectionForm } from './projection.ts';

const formsOf = oncePer((model: Model) => {
  const byContent = new Map<string, Form>();
  return oncePer((approximation: Approximation): Form => {
    if (approximation.kind === 'linear') return linearForm(model, approximation);
    if (approximation.kind === 'tree') {
      return lookUpOrMake(byContent, JSON.stringify(approximation.root), () => treeForm(model, approximation.root));
    }
    const marginals = restrictedTo(approximation.marginals, workspaceOf(model).hidden);
    return lookUpOrMake(byContent, marginals.join(';'), () => projectionForm(model, marginals));
  });
});

/** Equal schemes and equal trees have the same form, and so share their compiled plans. */
export function formOf(model: Model, approximation: Approximation): Form {
  return formsOf(model)(approximation);
}
