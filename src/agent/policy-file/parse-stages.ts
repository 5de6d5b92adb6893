import type { Approximation, Marginal, TreeNode } from '../../model/approximation.ts';
import { hiddenStateCount, type Model } from '../../model/model.ts';
import { type Slot, slotKind, type SlotKind, slotVariable } from '../../model/slot.ts';
import type { Table } from '../../model/table.ts';
import {
  type DenseSet,
  NO_COLUMN,
  type Policy,
  type Stage,
  type TermSet,
  type VectorPlan,
} from '../../model/value-function.ts';
import { maximum } from '../../model/vector-math.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import type { Field } from './field.ts';
import type { FormatVersion } from './format.ts';
import { unpacked } from './packed-numbers.ts';
import type { TableReader } from './parse-model.ts';

const MAX_TREE_DEPTH = 1000;

interface Context {
  readonly model: Model;
  readonly tableAt: TableReader<number>;
  readonly version: FormatVersion;
}

/** The vectors and their plans. */
export function parseStages(file: Field, context: Context): Omit<Policy, 'model'> {
  const approximations = file.get('approximations').list((field) => approximationAt(field, context.model));
  const origin = file
    .get('origin')
    .oneOf('exact', 'point', 'imported', ...(context.version > 1 ? ['factored' as const] : []));
  const isFactored = origin === 'factored';
  const termLists = new Map<string, Table<number>[]>();
  const stored = file.get('stages').filledList((stage) => stage);
  const largestSets = stored.map((stage) =>
    maximum(stage.get('sets').filledList((set) => set.get('vectors').filledList(() => 0).length)),
  );
  const stages = stored.map((stage, index): Stage => {
    const stagesToGo = stage.get('stagesToGo').oneOf(index + 1, ...(stored.length === 1 ? [null] : []));
    const sets = stage
      .get('sets')
      .list((set) =>
        isFactored
          ? termSetOf(set, context, termLists)
          : denseSetOf(set, context, largestSets[stagesToGo === null ? 0 : index - 1] ?? 0),
      );
    const reads = (slot: Slot): boolean => isState(context.model, slot, 'current', true);
    return { stagesToGo, setOf: indexTable(stage.get('setOf'), context, reads, 0, sets.length - 1), sets };
  });
  const plans = stored.map((stage, index) =>
    stage.get('sets').list((set, at) => {
      const { vectors } = stages[index].sets[at];
      if (!isFactored) return plansOf(set.get('vectors'), vectors.length, approximations);
      const plan = { approximation: set.get('approximation').from(approximations), switchSet: null };
      return vectors.map(() => plan);
    }),
  );
  const convergence = file.get('convergence').orNull((field) => ({
    iterations: field.get('iterations').integer(0),
    residual: field.get('residual').number(0),
    residualTerm: field.get('residualTerm').number(0),
    ...field.get('atStart').optional((error) => ({ atStart: error.number(0) })),
  }));
  const trained = isFactored && { scheme: marginalsAt(file.get('scheme'), context.model) };
  return { valueFunction: { stages, origin, ...trained, convergence }, plans };
}

function isState(model: Model, slot: Slot, kind: SlotKind, visible: boolean): boolean {
  return slotKind(slot) === kind && model.states[slotVariable(slot)].visible === visible;
}

function indexTable(
  field: Field,
  { tableAt }: Context,
  mayRead: (slot: Slot) => boolean,
  least: number,
  most: number,
): Table<number> {
  const table = tableAt(field, mayRead);
  const fits = (leaf: number): boolean => Number.isInteger(leaf) && least <= leaf && leaf <= most;
  field.require(table.leaves.every(fits), `name a table of whole numbers from ${least} to ${most}`);
  return table;
}

/** Sets with equal terms get one list from `known`, so that a monitor compiles its reading once. */
function termSetOf(field: Field, context: Context, known: Map<string, Table<number>[]>): TermSet {
  const blockCount = field.get('blockCount').integer(1);
  const isCurrent = (slot: Slot): boolean => slotKind(slot) === 'current';
  const stored = field.get('terms');
  const terms = stored.list((term) => indexTable(term, context, isCurrent, NO_COLUMN, blockCount - 1));
  const columns = terms.flatMap(({ leaves }) => [...new Set(leaves)].filter((column) => column !== NO_COLUMN));
  stored.require(new Set(columns).size === columns.length, 'share no column');
  const vectors = field.get('vectors').list((vector) => ({
    action: vector.get('action').integer(0, context.model.actions.length - 1),
    values: unpacked(vector.get('values'), blockCount),
    successors: null,
  }));
  const key = stored.list((term) => term.integer(0)).join();
  return { terms: lookUpOrMake(known, key, () => terms), blockCount, vectors, outcomes: [] };
}

function denseSetOf(field: Field, context: Context, nextVectors: number): DenseSet {
  const { model } = context;
  const blockCount = field.get('blockCount').integer(1);
  const isHidden = (slot: Slot): boolean => isState(model, slot, 'current', false);
  const isSeen = (slot: Slot): boolean => slotKind(slot) === 'observation' || isState(model, slot, 'next', true);
  const partition = indexTable(field.get('partition'), context, isHidden, 0, blockCount - 1);
  const outcomes = field
    .get('outcomes')
    .list((item) => item.orNull(() => indexTable(item, context, isSeen, -1, Infinity)), model.actions.length);
  const outcomeCounts = outcomes.map((table) => (table === null ? Infinity : maximum(table.leaves) + 1));
  const vectors = field.get('vectors').list((vector) => {
    const action = vector.get('action').integer(0, model.actions.length - 1);
    const successors = vector.get('successors').orNull((list) => {
      const indices = list.list((item) => item.integer(0, nextVectors - 1));
      list.require(indices.length >= outcomeCounts[action], "hold a vector for each of the action's outcomes");
      return Int32Array.from(indices);
    });
    return {
      action,
      values: Float64Array.from(vector.get('values').list((value) => value.number(), blockCount)),
      successors,
    };
  });
  return { partition, blockCount, vectors, outcomes };
}

function plansOf(vectors: Field, count: number, approximations: readonly Approximation[]): VectorPlan[] {
  return vectors.list((vector, own) => {
    const switchSet = vector.get('switchSet').orNull((field) => field.indices(count));
    vector.get('switchSet').require(switchSet?.includes(own) ?? true, 'hold the vector itself');
    return { approximation: vector.get('approximation').from(approximations), switchSet };
  });
}

function approximationAt(field: Field, model: Model): Approximation {
  const kind = field.get('kind').oneOf('projection', 'tree', 'linear');
  if (kind === 'tree') return { kind, root: treeAt(field.get('root'), model, []) };
  if (kind === 'projection') return { kind, marginals: marginalsAt(field.get('marginals'), model) };
  const count = hiddenStateCount(model);
  return { kind, matrix: field.get('matrix').list((row) => row.probabilities(count), count) };
}

function marginalsAt(field: Field, model: Model): Marginal[] {
  return field.list((item) => item.indices(model.states.length));
}

function treeAt(field: Field, model: Model, above: readonly number[]): TreeNode {
  return field.orNull(() => {
    const variable = field.get('variable').integer(0, model.states.length - 1);
    field.require(!above.includes(variable), `not split on ${model.states[variable].name} again`);
    field.require(above.length < MAX_TREE_DEPTH, `lie within ${MAX_TREE_DEPTH} splits of the root`);
    const size = model.states[variable].values.length;
    return {
      variable,
      children: field.get('children').list((child) => treeAt(child, model, [...above, variable]), size),
    };
  });
}
