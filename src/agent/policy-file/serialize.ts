import type { Approximation, TreeNode } from '../../model/approximation.ts';
import { type Conditional, emptyAssignment } from '../../model/model.ts';
import type { Table } from '../../model/table.ts';
import { denseSet, type Policy } from '../../model/value-function.ts';
import { epochAt } from '../epoch.ts';
import { approximatorOf } from '../../monitor/approximations/approximator-of.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import { fingerprint, textHash } from './fingerprint.ts';
import { FORMAT, FORMAT_VERSION, type StoredPolicy, type StoredTable } from './format.ts';

/** The policy as JSON, with a line for each top-level field. It throws for a policy that no agent could run. */
export function serializePolicy(policy: Policy): string {
  requireRunnable(policy);
  const stored = storedForm(policy);
  const header = {
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    fingerprint: fingerprint(policy.model),
    checksum: checksumOf(stored),
  };
  const fields = Object.entries({ ...header, ...stored });
  return `{\n${fields.map(([name, value]) => `  "${name}": ${JSON.stringify(value)}`).join(',\n')}\n}\n`;
}

export function requireRunnable(policy: Policy): void {
  const { model, plans } = policy;
  epochAt(policy, model.horizon, emptyAssignment(model));
  for (const { approximation } of plans.flat(2)) approximatorOf(model, approximation);
}

export function checksumOf(stored: StoredPolicy): string {
  return textHash(JSON.stringify(stored));
}

/** Every field is spelt out, since the checksum depends on their order. */
export function storedForm({ model, valueFunction, plans }: Policy): StoredPolicy {
  const conditionals = shelf((table: Conditional) =>
    storedTable(table, ({ values, probabilities }) => ({ values, probabilities })),
  );
  const tables = shelf((table: Table<number>) => storedTable(table, (leaf) => leaf));
  const approximations = shelf(storedApproximation);
  const { origin, convergence } = valueFunction;
  return {
    model: {
      name: model.name,
      horizon: model.horizon,
      discount: model.discount,
      objective: model.objective,
      states: model.states.map(({ name, values, visible }) => ({ name, values, visible })),
      observations: model.observations.map(({ name, values }) => ({ name, values })),
      initial: model.initial.map(conditionals.indexOf),
      actions: model.actions.map(({ name, stages, transitions, sensors, rewards }) => ({
        name,
        stages: stages && stages.map(({ from, to }) => ({ from, to })),
        transitions: transitions.map((table) => table && conditionals.indexOf(table)),
        sensors: sensors.map((table) => table && conditionals.indexOf(table)),
        rewards: rewards.map(tables.indexOf),
      })),
    },
    origin,
    convergence: convergence && {
      iterations: convergence.iterations,
      residual: convergence.residual,
      residualTerm: convergence.residualTerm,
    },
    stages: valueFunction.stages.map(({ stagesToGo, setOf, sets }, stage) => ({
      stagesToGo,
      setOf: tables.indexOf(setOf),
      sets: sets.map(denseSet).map(({ partition, blockCount, outcomes, vectors }, set) => ({
        partition: tables.indexOf(partition),
        blockCount,
        outcomes: model.actions.map((_, action) => (outcomes[action] ? tables.indexOf(outcomes[action]) : null)),
        vectors: vectors.map(({ action, values, successors }, vector) => ({
          action,
          values: [...values],
          successors: successors && [...successors],
          approximation: approximations.indexOf(plans[stage][set][vector].approximation),
          switchSet: plans[stage][set][vector].switchSet,
        })),
      })),
    })),
    approximations: approximations.items,
    conditionals: conditionals.items,
    tables: tables.items,
  };
}

/** Stores equal items once. */
function shelf<Item extends object, Stored>(
  convert: (item: Item) => Stored,
): { items: Stored[]; indexOf: (item: Item) => number } {
  const items: Stored[] = [];
  const byText = new Map<string, number>();
  const indexOf = oncePer((item: Item) => {
    const stored = convert(item);
    return lookUpOrMake(byText, JSON.stringify(stored), () => items.push(stored) - 1);
  });
  return { items, indexOf };
}

function storedTable<Leaf>({ root, nodes, leaves }: Table<Leaf>, copy: (leaf: Leaf) => Leaf): StoredTable<Leaf> {
  return { root, nodes: nodes.map(({ slot, children }) => [slot, ...children]), leaves: leaves.map(copy) };
}

function storedApproximation(approximation: Approximation): Approximation {
  const copy = (node: TreeNode): TreeNode => node && { variable: node.variable, children: node.children.map(copy) };
  if (approximation.kind === 'tree') return { kind: 'tree', root: copy(approximation.root) };
  if (approximation.kind === 'linear') return { kind: 'linear', matrix: approximation.matrix };
  return { kind: 'projection', marginals: approximation.marginals };
}
