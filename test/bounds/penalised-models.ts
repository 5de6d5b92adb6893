// Random models with a large penalty added, and their optimal values and their agents' returns by plain dynamic
// programming over listed beliefs. Long horizons stay small because these models reach few different beliefs.

import { firstDecision, nextDecision } from '../../src/agent/decision.ts';
import { agentBelief, PROJECTED } from '../../src/agent/monitor.ts';
import { certainly, distributionKey, distributionOf, emptyAssignment } from '../../src/model/model.ts';
import { currentSlot, nextSlot } from '../../src/model/slot.ts';
import { constantTable, tabulate } from '../../src/model/table.ts';
import { marginalOf } from '../../src/monitor/belief.ts';
import { lookUpOrMake } from '../../src/support/memo.ts';
import { seededRandom } from '../../src/support/random.ts';
import { initialBelief, listSteps } from '../support/belief-tree.ts';
import { randomModel } from '../support/random-model.ts';

const isShort = (horizon) => horizon !== null && horizon <= 3;
const onTrue = (variable, value) => tabulate([currentSlot(variable)], [2], ([is]) => is * value);
const withReward = (action, term) => ({ ...action, rewards: [...action.rewards, term] });

/** A last variable that starts false, and costs the penalty at every step while it is true. */
function withBroken(model, penalty, transition = null) {
  const cost = onTrue(model.states.length, -penalty);
  return {
    ...model,
    states: [...model.states, { name: 'Broken', values: ['false', 'true'], visible: false }],
    initial: [...model.initial, constantTable(certainly(0))],
    actions: model.actions.map((action) =>
      withReward({ ...action, transitions: [...action.transitions, transition] }, cost),
    ),
  };
}

/** A copy of the first action that earns a little more. */
function tempting({ actions }) {
  return withReward({ ...actions[0], name: 'Tempting' }, constantTable(1));
}

export const PENALTIES = {
  'an action that is never taken': (model, penalty) => ({
    ...model,
    actions: [withReward(tempting(model), constantTable(-penalty)), ...model.actions],
  }),
  'a state that is never reached': withBroken,
  'a state that an action risks': (plain, penalty) => {
    // On a long horizon it lasts one step, or the beliefs would be too many to list.
    const lasts = isShort(plain.horizon);
    const model = withBroken(plain, penalty, lasts ? null : constantTable(certainly(0)));
    const action = tempting(model);
    const slots = [currentSlot(0), currentSlot(plain.states.length)];
    const risk = ([exposed, broken]) => distributionOf(broken && lasts ? [0, 1] : exposed ? [0.9, 0.1] : [1, 0]);
    const transitions = action.transitions.with(plain.states.length, tabulate(slots, [2, 2], risk, distributionKey));
    return { ...model, actions: [...model.actions, { ...action, transitions }] };
  },
  'an action in a hidden state': (model, penalty) => ({
    ...model,
    actions: [withReward(tempting(model), onTrue(0, -penalty)), ...model.actions],
  }),
};

/** Beyond a short horizon, each step draws two correlated variables anew. */
export function plainModel(seed, horizon) {
  const shape = { horizon, values: 2, actions: 2, staged: false, sameSlice: false };
  if (isShort(horizon)) return randomModel(seed, shape);
  const model = randomModel(seed, { ...shape, variables: 2, ...(horizon === null && { discount: 0.7 }) });
  const random = seededRandom(seed, 1);
  const coin = (chance) => distributionOf([1 - chance, chance]);
  const redrawn = () => [
    constantTable(coin(0.3 + 0.4 * random())),
    tabulate([nextSlot(0)], [2], ([first]) => coin(Math.abs(first - 0.2 * random())), distributionKey),
  ];
  return { ...model, actions: model.actions.map((action) => ({ ...action, transitions: redrawn() })) };
}

const keyOf = (masses) => Array.from(masses, (mass) => mass.toPrecision(11)).join();
/** At the discount of `plainModel`, even the largest penalty weighs nothing after so many steps. */
const STEPS_FOR_EVER = 200;

/** The optimal value at the initial belief, and what a policy's agent earns from there. */
export function byListing(model, policy) {
  const steps = model.actions.map((action) => listSteps(model, action));
  const nodes = new Map();
  const nodeOf = (belief) =>
    lookUpOrMake(nodes, keyOf(belief), () => ({ id: nodes.size, belief, moves: [], values: [] }));
  const moveOf = (node, action) => (node.moves[action] ??= listMove(node.belief, steps[action], nodeOf));
  const backUp = (node, action, toGo, later) => {
    const { reward, branches } = moveOf(node, action);
    if (toGo === 1) return reward;
    return branches.reduce((sum, branch) => sum + model.discount * branch.chance * later(branch), reward);
  };
  const optimum = (node, toGo) =>
    (node.values[toGo] ??= Math.max(
      ...steps.map((_, action) => backUp(node, action, toGo, ({ next }) => optimum(next, toGo - 1))),
    ));

  const start = nodeOf(initialBelief(model));
  const horizon = model.horizon ?? STEPS_FOR_EVER;
  // In rising order, so that the recursion stays shallow.
  for (let toGo = 50; toGo < horizon; toGo += 50) for (const node of nodes.values()) optimum(node, toGo);

  const variables = [...model.states.keys()];
  const first = firstDecision(policy, agentBelief(policy, PROJECTED, { visible: emptyAssignment(model) }));
  let layer = new Map([['', { node: start, decision: first, mass: 1 }]]);
  let earned = 0;
  for (let toGo = horizon; toGo > 0; toGo--) {
    const later = new Map();
    for (const { node, decision, mass } of layer.values()) {
      const { reward, branches } = moveOf(node, decision.action);
      earned += mass * reward;
      for (const { chance, next, percept } of toGo > 1 ? branches : []) {
        const after = nextDecision(policy, decision, percept);
        const key = `${next.id} ${after.executed} ${keyOf(marginalOf(model, after.belief, variables))}`;
        lookUpOrMake(later, key, () => ({ node: next, decision: after, mass: 0 })).mass +=
          mass * chance * model.discount;
      }
    }
    layer = later;
  }
  return { optimum: optimum(start, horizon), earned };
}

function listMove(belief, steps, nodeOf) {
  const groups = new Map();
  let reward = 0;
  for (const step of steps.filter(({ from }) => belief[from] > 0)) {
    reward += belief[step.from] * step.p * step.reward;
    const group = lookUpOrMake(groups, step.seen, () => ({ percept: step.at, masses: belief.map(() => 0) }));
    group.masses[step.to] += belief[step.from] * step.p;
  }
  const branches = [...groups.values()].map(({ percept, masses }) => {
    const chance = masses.reduce((sum, mass) => sum + mass);
    return { percept, chance, next: nodeOf(masses.map((mass) => mass / chance)) };
  });
  return { reward, branches };
}
