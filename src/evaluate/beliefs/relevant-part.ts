import { type Approximation, keptMarginals, type TreeNode } from '../../model/approximation.ts';
import { type Influences, influencesOf } from '../../model/influences.ts';
import { uniformOver } from '../../model/model.ts';
import { currentSlot, nextSlot, type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import { constantTable, mapSlots, type Table } from '../../model/table.ts';
import { hasTerms, type Policy } from '../../model/value-function.ts';
import { treeVariables } from '../../schemes/density-tree.ts';
import { restrictedTo } from '../../schemes/marginals.ts';
import { oncePer } from '../../support/memo.ts';
import { decidingVariables } from './belief-space.ts';

interface RelevantPart {
  /** It loses the same from any listed belief. Its model's own initial belief means nothing. */
  readonly policy: Policy;
  /** The original index of each of its state variables, ascending. */
  readonly variables: readonly number[];
}

/** The policy without the variables that can reach no reward, observation or decision within the horizon. */
export function relevantPart(policy: Policy): RelevantPart {
  const { model, valueFunction, plans } = policy;
  const { lasting, moved } = influencesOn(policy);
  const variables = [...new Set([...lasting, ...moved])].sort((a, b) => a - b);
  if (variables.length === model.states.length) return { policy, variables };

  const places = new Map(variables.map((variable, place) => [variable, place]));
  const slotFor = (slot: Slot): Slot =>
    slotKind(slot) === 'observation'
      ? slot
      : (slotKind(slot) === 'next' ? nextSlot : currentSlot)(places.get(slotVariable(slot))!);
  const renamed = oncePer((table: Table<unknown>) => mapSlots(table, slotFor)) as <Leaf>(
    table: Table<Leaf>,
  ) => Table<Leaf>;
  const renamedTree = (node: TreeNode): TreeNode =>
    node && { variable: places.get(node.variable)!, children: node.children.map(renamedTree) };
  const renamedApproximation = oncePer((approximation: Approximation): Approximation => {
    if (approximation.kind !== 'projection')
      return approximation.kind === 'tree' ? { kind: 'tree', root: renamedTree(approximation.root) } : approximation;
    const marginals = restrictedTo(approximation.marginals, variables);
    return {
      kind: 'projection',
      marginals: marginals.map((marginal) => marginal.map((variable) => places.get(variable)!)),
    };
  });

  const states = variables.map((variable) => model.states[variable]);
  const actions = model.actions.map(({ transitions, sensors, rewards, ...action }) => ({
    ...action,
    when: action.when && renamed(action.when),
    transitions: variables.map((variable) =>
      moved.has(variable) && transitions[variable] ? renamed(transitions[variable]) : null,
    ),
    sensors: sensors.map((sensor) => sensor && renamed(sensor)),
    rewards: rewards.map(renamed),
  }));
  const stages = valueFunction.stages.map(({ stagesToGo, setOf, sets }) => ({
    stagesToGo,
    setOf: renamed(setOf),
    sets: sets.map((set) => ({
      ...set,
      ...(hasTerms(set) ? { terms: set.terms.map(renamed) } : { partition: renamed(set.partition) }),
      outcomes: set.outcomes.map((table) => table && renamed(table)),
    })),
  }));
  return {
    variables,
    policy: {
      model: {
        ...model,
        states,
        actions,
        initial: states.map(({ values }) => constantTable(uniformOver(values.length))),
      },
      valueFunction: { ...valueFunction, stages },
      plans: plans.map((sets) =>
        sets.map((set) => set.map((plan) => ({ ...plan, approximation: renamedApproximation(plan.approximation) }))),
      ),
    },
  };
}

/** The agent's vectors and approximations read variables too, and a marginal's variables are updated together. */
function influencesOn({ model, valueFunction, plans }: Policy): Influences {
  const approximations = [...new Set(plans.flat(2).map(({ approximation }) => approximation))];
  const read = approximations.flatMap((approximation) => {
    if (approximation.kind === 'linear') return [...model.states.keys()];
    return approximation.kind === 'tree' ? treeVariables(approximation.root) : [];
  });
  const deciding = decidingVariables(
    model,
    valueFunction.stages.flatMap(({ sets }) => sets),
  );
  const marginals = approximations.flatMap(keptMarginals);
  return influencesOf(model, [...deciding, ...read], marginals);
}
