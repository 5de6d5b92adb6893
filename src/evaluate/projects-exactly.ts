// A proof that a policy's schemes change no belief. It is coarser than `exactScheme`, which knows conditional
// independence, but it holds for any initial belief that is given, and for a scheme for each vector.

import type { Marginal } from '../model/approximation.ts';
import { emptyAssignment, type Model } from '../model/model.ts';
import type { SparseBelief } from '../model/sparse-belief.ts';
import type { Policy } from '../model/value-function.ts';
import { approximatorOf } from '../monitor/approximations/approximator-of.ts';
import { addSeenStep } from '../monitor/inference/action-network.ts';
import { initialNetwork } from '../monitor/inference/initial-network.ts';
import { dependentGroups } from '../monitor/inference/parts.ts';
import { Structure } from '../monitor/inference/structure.ts';
import { NO_CORRELATION } from '../monitor/projected.ts';
import { keeps } from '../schemes/marginals.ts';
import { oncePer } from '../support/memo.ts';

/** The groups of variables that one step can tie together. */
const stepGroups = oncePer((model: Model) =>
  model.actions.flatMap((action) => {
    const structure = new Structure(model);
    approximatorOf(model, NO_CORRELATION).addBelief(structure);
    addSeenStep(structure, action);
    return dependentGroups(structure);
  }),
);

/** Whether every scheme keeps all the variables together that can ever depend on each other, and so changes no belief. */
export function projectsExactly({ model, plans }: Policy, initial?: SparseBelief): boolean {
  const { structure } = initialNetwork(model, emptyAssignment(model), initial).compiled;
  const groupOf = new Map<number, Marginal>();
  for (const group of [...dependentGroups(structure), ...stepGroups(model)].filter(({ length }) => length > 1)) {
    const earlier = new Set(group.map((variable) => groupOf.get(variable) ?? []));
    const joined = [...new Set([...group, ...[...earlier].flat()])];
    for (const variable of joined) groupOf.set(variable, joined);
  }
  const groups = [...new Set(groupOf.values())];
  return plans
    .flat(2)
    .every(
      ({ approximation }) =>
        approximation.kind === 'projection' && groups.every((group) => keeps(approximation.marginals, group)),
    );
}
