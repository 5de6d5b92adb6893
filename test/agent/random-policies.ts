// Policies of every kind on random models, each with its own mix of schemes and switch sets.

import { mapVectors } from '../../src/model/value-function.ts';
import { seededRandom } from '../../src/support/random.ts';
import { randomApproximation, solved, withoutSuccessors } from '../support/policies.ts';
import { randomModel, withConditions } from '../support/random-model.ts';
import { randomLinearMap, randomProjection, randomTree } from '../support/random-scheme.ts';
import { randomTerms, termPolicy } from '../support/term-sets.ts';

/** Too many hidden states for the monitor to go by way of their list. */
const WIDE = { variables: 7, values: 2, horizon: 2 };

/** As the language demands, it splits on no visible variable. */
function hiddenTree(model, random) {
  const hidden = (node) => {
    if (node === null) return null;
    return model.states[node.variable].visible
      ? hidden(node.children[0])
      : { ...node, children: node.children.map(hidden) };
  };
  return { kind: 'tree', root: hidden(randomTree(model, random).root) };
}

function withPlans(model, valueFunction, random, makers = [randomProjection, hiddenTree, randomLinearMap]) {
  const schemes = [0, 1, 2].map(() => randomApproximation(model, random, makers));
  const plans = mapVectors(valueFunction, (_, stage, set, index) => {
    const others = [...valueFunction.stages[stage].sets[set].vectors.keys()];
    return {
      approximation: schemes[Math.floor(random() * schemes.length)],
      switchSet: random() < 0.3 ? null : others.filter((other) => other === index || random() < 0.5),
    };
  });
  return { model, valueFunction, plans };
}

export const KINDS = {
  exact(seed, random) {
    const model = randomModel(seed, { visible: seed % 4, horizon: 3, variables: 3 });
    return withPlans(model, solved(model), random);
  },
  wide(seed, random) {
    const model = randomModel(seed, { ...WIDE, visible: seed % 2 });
    return withPlans(model, solved(model), random, [randomProjection, randomProjection, hiddenTree]);
  },
  infinite(seed, random) {
    const model = randomModel(seed, { visible: seed % 2, horizon: null, discount: 0.3, variables: 2 });
    return withPlans(model, solved(model, { residual: 0.5 }), random);
  },
  /** Two stages without successors serve a longer horizon, so `at` and `when` rule vectors out as the agent runs. */
  short(seed, random) {
    const free = randomModel(seed, { ...(seed % 2 === 0 && WIDE), visible: 1, horizon: 2, staged: false });
    const actions = free.actions.map((action, at) => ({ ...action, stages: at === 1 ? [{ from: 2, to: 4 }] : null }));
    const valueFunction = seed % 3 === 0 ? { ...solved(free), origin: 'imported' } : withoutSuccessors(solved(free));
    const model = withConditions({ ...free, actions, horizon: 5 }, seed);
    return withPlans(model, valueFunction, random, [randomProjection, hiddenTree]);
  },
  factored(seed, random) {
    const free = randomModel(seed, { variables: 5, values: 3, visible: seed % 3, observations: 2, horizon: 6 });
    const model = withConditions(free, seed);
    return termPolicy(model, randomTerms(model, random, { filled: 0.5 }), randomProjection(model, random).marginals);
  },
};

export function randomPolicy(kind, seed) {
  const policy = KINDS[kind](seed, seededRandom(seed));
  return { ...policy, model: { ...policy.model, name: `${kind} ${seed}` } };
}
