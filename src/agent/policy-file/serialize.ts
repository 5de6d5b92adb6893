import type { Approximation, TreeNode } from '../../model/approximation.ts';
import type { Conditional, Distribution, Model } from '../../model/model.ts';
import { hasPenalties } from '../../model/reward-range.ts';
import type { Table } from '../../model/table.ts';
import { type DenseSet, hasTerms, type Policy, type TermSet, type VectorPlan } from '../../model/value-function.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import { requireReadablePartition, requireRunnable } from '../runnable.ts';
import { fingerprint, textHash } from './fingerprint.ts';
import {
  FORMAT,
  type FormatVersion,
  type StoredDenseSet,
  type StoredDiagram,
  type StoredPolicy,
  type StoredTermSet,
} from './format.ts';
import { packed } from './packed-numbers.ts';
import { changesFrom, usualTables } from './usual-action.ts';

/** The policy as JSON, with a line for each top-level field. It throws for a policy that no agent could run. */
export function serializePolicy(policy: Policy): string {
  requireRunnable(policy);
  requireReadablePartition(policy);
  const formatVersion = versionFor(policy);
  const stored = storedForm(policy, formatVersion);
  const header = {
    format: FORMAT,
    formatVersion,
    fingerprint: fingerprint(policy.model),
    checksum: checksumOf(stored),
  };
  const fields = Object.entries({ ...header, ...stored });
  return `{\n${fields.map(([name, value]) => `  "${name}": ${JSON.stringify(value)}`).join(',\n')}\n}\n`;
}

export function checksumOf(stored: StoredPolicy): string {
  return textHash(JSON.stringify(stored));
}

/** The earliest version that can hold the policy, so that earlier releases run it if they can. */
function versionFor({ model, valueFunction: { stages, origin } }: Policy): FormatVersion {
  const isShort = stages[0].stagesToGo !== null && stages.length < (model.horizon ?? Infinity);
  return origin === 'factored' || isShort || model.actions.some(({ when }) => when !== undefined) ? 2 : 1;
}

interface Shelves {
  readonly conditionals: Shelf<Conditional, StoredDiagram<Distribution>>;
  readonly tables: Shelf<Table<number | boolean>, StoredDiagram<number>>;
  readonly approximations: Shelf<Approximation, Approximation>;
}

/** Every field is spelt out, since the checksum depends on their order. */
export function storedForm({ model, valueFunction, plans }: Policy, version: FormatVersion): StoredPolicy {
  const shelves: Shelves = {
    conditionals: shelf((table) => storedTable(table, ({ values, probabilities }) => ({ values, probabilities }))),
    tables: shelf((table) => storedTable(table, Number)),
    approximations: shelf(storedApproximation),
  };
  const { origin, scheme, convergence } = valueFunction;
  return {
    model: {
      name: model.name,
      horizon: model.horizon,
      discount: model.discount,
      objective: model.objective,
      states: model.states.map(({ name, values, visible }) => ({ name, values, visible })),
      observations: model.observations.map(({ name, values }) => ({ name, values })),
      initial: model.initial.map(shelves.conditionals.indexOf),
      ...storedActions(model, version, shelves),
    },
    origin,
    ...(origin === 'factored' && { scheme: scheme ?? [] }),
    convergence: convergence && {
      iterations: convergence.iterations,
      residual: convergence.residual,
      residualTerm: convergence.residualTerm,
      ...(hasPenalties(model) && convergence.atStart !== undefined && { atStart: convergence.atStart }),
    },
    stages: valueFunction.stages.map(({ stagesToGo, setOf, sets }, stage) => ({
      stagesToGo,
      setOf: shelves.tables.indexOf(setOf),
      sets: sets.map((set, at) =>
        hasTerms(set)
          ? storedTermSet(set, plans[stage][at], shelves)
          : storedDenseSet(model, set, plans[stage][at], shelves),
      ),
    })),
    approximations: shelves.approximations.items,
    conditionals: shelves.conditionals.items,
    tables: shelves.tables.items,
  };
}

function storedActions(
  model: Model,
  version: FormatVersion,
  { conditionals, tables }: Shelves,
): Pick<StoredPolicy['model'], 'usualAction' | 'actions'> {
  const actions = model.actions.map(({ name, stages, transitions, sensors, rewards }) => ({
    name,
    stages: stages && stages.map(({ from, to }) => ({ from, to })),
    transitions: transitions.map((table) => table && conditionals.indexOf(table)),
    sensors: sensors.map((table) => table && conditionals.indexOf(table)),
    rewards: rewards.map(tables.indexOf),
  }));
  if (version === 1) return { actions };
  const usual = usualTables(actions);
  return {
    usualAction: usual,
    actions: actions.map(({ name, stages, transitions, sensors, rewards }, at) => {
      const { when } = model.actions[at];
      return {
        name,
        stages,
        when: when === undefined ? null : tables.indexOf(when),
        transitions: changesFrom(usual.transitions, transitions),
        sensors: changesFrom(usual.sensors, sensors),
        rewards: changesFrom(usual.rewards, rewards),
      };
    }),
  };
}

function storedDenseSet(
  model: Model,
  { partition, blockCount, outcomes, vectors }: DenseSet,
  plans: readonly VectorPlan[],
  { tables, approximations }: Shelves,
): StoredDenseSet {
  return {
    partition: tables.indexOf(partition),
    blockCount,
    outcomes: model.actions.map((_, action) => (outcomes[action] ? tables.indexOf(outcomes[action]) : null)),
    vectors: vectors.map(({ action, values, successors }, vector) => ({
      action,
      values: [...values],
      successors: successors && [...successors],
      approximation: approximations.indexOf(plans[vector].approximation),
      switchSet: plans[vector].switchSet,
    })),
  };
}

function storedTermSet(
  { terms, blockCount, vectors }: TermSet,
  plans: readonly VectorPlan[],
  { tables, approximations }: Shelves,
): StoredTermSet {
  return {
    terms: terms.map(tables.indexOf),
    blockCount,
    approximation: approximations.indexOf(plans[0].approximation),
    vectors: vectors.map(({ action, values }) => ({ action, values: packed(values) })),
  };
}

interface Shelf<Item, Stored> {
  readonly items: Stored[];
  readonly indexOf: (item: Item) => number;
}

/** Stores equal items once. */
function shelf<Item extends object, Stored>(convert: (item: Item) => Stored): Shelf<Item, Stored> {
  const items: Stored[] = [];
  const byText = new Map<string, number>();
  const indexOf = oncePer((item: Item) => {
    const stored = convert(item);
    return lookUpOrMake(byText, JSON.stringify(stored), () => items.push(stored) - 1);
  });
  return { items, indexOf };
}

function storedTable<Leaf, Stored>(
  { root, nodes, leaves }: Table<Leaf>,
  copy: (leaf: Leaf) => Stored,
): StoredDiagram<Stored> {
  return { root, nodes: nodes.map(({ slot, children }) => [slot, ...children]), leaves: leaves.map(copy) };
}

function storedApproximation(approximation: Approximation): Approximation {
  const copy = (node: TreeNode): TreeNode => node && { variable: node.variable, children: node.children.map(copy) };
  if (approximation.kind === 'tree') return { kind: 'tree', root: copy(approximation.root) };
  if (approximation.kind === 'linear') return { kind: 'linear', matrix: approximation.matrix };
  return { kind: 'projection', marginals: approximation.marginals };
}
