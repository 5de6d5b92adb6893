// Breadth-first search for the states that can be reached from the initial belief, which gives a sparse matrix for
// each transition on the way. It suits models in which a state has few successors, however many variables it has.

import { assignCode } from '../../../model/flat-numbering.ts';
import { Row, RowExpander } from '../../../model/flat-row.ts';
import { transitionOrder } from '../../../model/network.ts';
import { currentSlot, nextSlot } from '../../../model/slot.ts';
import { lookUp } from '../../../model/table.ts';
import { MatrixBuilder } from '../../sparse-matrix.ts';
import type { SparseMatrix } from '../../../model/flat-matrix.ts';
import { areEqual, hashOf } from '../hash.ts';
import type { Machine } from '../memory/machine.ts';
import { TUNING } from '../tuning.ts';
import { CodeList } from './code-list.ts';
import {
  allCodes,
  assignVisible,
  type Frame,
  type Group,
  mayBeAvailable,
  passingRemover,
  sizeOfVariables,
  variablesOf,
} from './frame.ts';
import type { ListedStates, ListingLimits, Sight, StateGroup } from './listing.ts';
import type { Initial } from './starts.ts';
import { type Branch, hiddenOfRecord, type TransitionParts, transitionOf } from './transition.ts';

/** What the search found, numbered in the order in which it was met. */
interface Graph {
  readonly states: CodeList;
  /** The same list, if every variable lasts. */
  readonly arrivals: CodeList;
  readonly stateOf: readonly number[];
  /** To arrivals, with a row for each state and, within it, for each motion. */
  readonly matrix: SparseMatrix;
}

/** A list of codes, sorted into groups. */
interface Grouping {
  readonly groups: readonly (Group & { readonly indices: Int32Array })[];
  /** These two go by index in the list. */
  readonly groupOf: Int32Array;
  readonly memberOf: Int32Array;
}

/** An entry is held twice: as it was found, and in the heap. */
const ENTRY_BYTES = 24;
/** To look up one variable's distribution, and to find one successor in the list. */
const VARIABLE_WORK = 15;
const ENTRY_WORK = 60;

/** Null past a limit, or once the matrices would cost more to apply than `passWork` for each visible value. */
export function reachableStates(
  frame: Frame,
  initial: Initial,
  passWork: number,
  limits: ListingLimits,
  machine: Machine,
): ListedStates | null {
  const graph = explore(frame, initial, passWork, limits, machine);
  if (graph === null) return null;
  const states = groupingOf(frame, graph.states);
  const arrivals = graph.arrivals === graph.states ? states : groupingOf(frame, graph.arrivals);
  const sights = arrivals.groups.map(({ indices, ...group }): Sight => {
    const own = arrivals === states ? indices : indices.map((arrival) => graph.stateOf[arrival]);
    const visible = states.groupOf[own[0]];
    const members = own.map((state) => states.memberOf[state]);
    return { ...group, visible, hiddenOf: hiddenOfRecord(machine.heap, members, states.groups[visible].size) };
  });
  let first = 0;
  const groups = states.groups.map(({ indices, ...group }): StateGroup => {
    assignVisible(frame, group);
    const actions = [...frame.model.actions.keys()].filter((at) => mayBeAvailable(frame, frame.model.actions[at]));
    const used = new Set(actions.map((action) => frame.motionOf[action]));
    const transitions = frame.motions.map((_, motion) => {
      if (!used.has(motion)) return null;
      const rows = indices.map((state) => state * frame.motions.length + motion);
      const transition = transitionOf(partsOf(graph.matrix, rows, arrivals), sights, machine);
      machine.spend(20 * transition.work + 5000);
      machine.checkDeadline();
      return transition;
    });
    machine.requireRoom(0, 'Listing the states that can be reached');
    return { ...group, first: (first += group.size) - group.size, actions, transitions };
  });
  return { groups, sights };
}

function explore(
  frame: Frame,
  initial: Initial,
  passWork: number,
  limits: ListingLimits,
  machine: Machine,
): Graph | null {
  const { model, joint, motions, assignment } = frame;
  const width = joint.length;
  const variables = variablesOf(joint);
  const states = new CodeList(width);
  const arrivals = frame.passing.length === 0 ? states : new CodeList(width);
  const visibleValues = new CodeList(frame.visible.length);
  const stateOf: number[] = [];
  const removePassing = passingRemover(frame, joint);

  const row = new Row();
  const expanders: RowExpander[] = [];
  const expanderFor = (motion: number): RowExpander => {
    const action = model.actions[motions[motion][0]];
    const network = { coding: joint, slotOf: nextSlot, order: transitionOrder(action, variables) };
    machine.spend(100 * VARIABLE_WORK * variables.length);
    return (expanders[motion] = new RowExpander({ ...network, conditionals: action.transitions }, row));
  };
  const conditions = motions.map((actions) => actions.map((action) => model.actions[action].when));
  const maxEntries = Math.min(limits.maxEntries, (TUNING.memory.setUpShare * machine.maxBytes) / ENTRY_BYTES);
  // A wide initial belief takes long even to enter, so its first row is taken as a sign.
  assignCode(joint, initial.codes, 0, assignment, currentSlot);
  const firstRow = expanderFor(0).expand(assignment, limits.maxStates);
  if (firstRow > TUNING.listing.longRow && firstRow * initial.count > 4 * maxEntries) return null;
  seed(frame, initial, states);
  const matrix = new MatrixBuilder();
  let entries = 0;
  for (let state = 0, counted = 0; state < states.count; state++) {
    assignCode(joint, states.codes, state, assignment, currentSlot);
    for (let motion = 0; motion < motions.length; motion++) {
      const isPossible = conditions[motion].some((when) => when === undefined || lookUp(when, assignment));
      const count = isPossible ? (expanders[motion] ?? expanderFor(motion)).expand(assignment, limits.maxStates) : 0;
      if ((entries += count) > maxEntries) return null;
      const first = matrix.extend(count);
      const { codes, probabilities } = row;
      for (let entry = 0; entry < count; entry++) {
        const arrival = arrivals.indexOf(codes, entry * width);
        matrix.columns[first + entry] = arrival;
        matrix.entries[first + entry] = probabilities[entry];
        if (arrivals === states || arrival < stateOf.length) continue;
        removePassing(codes, entry * width);
        stateOf.push(states.indexOf(codes, entry * width));
      }
      matrix.endRow();
      machine.spend(VARIABLE_WORK * variables.length + ENTRY_WORK * count);
      if (arrivals.count > limits.maxStates || states.count > limits.maxStates) return null;
      if (count <= TUNING.listing.longRow) continue;
      // The states that wait will have rows like those so far.
      const expected = (entries / (state + 1)) * states.count;
      for (; counted < states.count; counted++) visibleValues.indexOf(states.codes, counted * width);
      const isLong = entries > TUNING.listing.longRow * (state + 1) * motions.length;
      if (isLong && (expected > maxEntries || 2 * expected > passWork * visibleValues.count)) return null;
      if (machine.work > limits.maxWork) return null;
    }
    machine.checkDeadline();
    if ((machine.work / (state + 1)) * (state + 1 + (states.count - state - 1) / 2) > limits.maxWork) return null;
  }
  return { states, arrivals, stateOf, matrix: matrix.build() };
}

/** A small model has all its states listed, so that its vectors serve any belief. */
function seed(frame: Frame, initial: Initial, states: CodeList): void {
  const lasting = variablesOf(frame.joint).filter((variable) => frame.lasting.has(variable));
  const isSmall = sizeOfVariables(frame, lasting) <= TUNING.listing.allStatesUpTo;
  const codes = isSmall ? allCodes(frame.joint, lasting) : initial.codes.subarray(0, initial.count * states.width);
  for (let offset = 0; offset < codes.length; offset += states.width) states.indexOf(codes, offset);
}

function groupingOf({ visible, hidden }: Frame, list: CodeList): Grouping {
  const { codes, width, count } = list;
  const order = list.sorted();
  const [groupOf, memberOf] = [new Int32Array(count), new Int32Array(count)];
  const groups: Grouping['groups'][number][] = [];
  const known = new Map<number, Int32Array>();
  for (let from = 0, to = 0; from < count; from = to) {
    const visibleCode = codes.slice(order[from] * width, order[from] * width + visible.length);
    const isAlike = (index: number): boolean => visibleCode.every((word, at) => word === codes[index * width + at]);
    while (to < count && isAlike(order[to])) to++;
    const indices = order.subarray(from, to);
    let hiddenCodes: Int32Array = new Int32Array(indices.length * hidden.length);
    for (let member = 0, at = 0; member < indices.length; member++) {
      groupOf[indices[member]] = groups.length;
      memberOf[indices[member]] = member;
      for (let word = visible.length; word < width; word++) hiddenCodes[at++] = codes[indices[member] * width + word];
    }
    const hash = hashOf(hiddenCodes);
    if (known.has(hash) && areEqual(known.get(hash)!, hiddenCodes)) hiddenCodes = known.get(hash)!;
    known.set(hash, hiddenCodes);
    groups.push({ visibleCode, hiddenCodes, size: indices.length, indices });
  }
  return { groups, groupOf, memberOf };
}

/** Some rows of the graph's matrix, with the arrivals of the sights that they reach side by side. */
function partsOf(all: SparseMatrix, rows: Int32Array, { groups, groupOf, memberOf }: Grouping): TransitionParts {
  const size = rows.length;
  const starts = new Int32Array(size + 1);
  for (let at = 0; at < size; at++) starts[at + 1] = starts[at] + all.starts[rows[at] + 1] - all.starts[rows[at]];
  const [columns, values] = [new Int32Array(starts[size]), new Float64Array(starts[size])];
  const firstOf = new Map<number, number>();
  let [arrivalCount, sight, first] = [0, -1, 0];
  let isIdentity = starts[size] === size;
  for (let member = 0, to = 0; member < size; member++) {
    for (let from = all.starts[rows[member]]; to < starts[member + 1]; from++, to++) {
      if (groupOf[all.columns[from]] !== sight) {
        sight = groupOf[all.columns[from]];
        if (!firstOf.has(sight)) firstOf.set(sight, (arrivalCount += groups[sight].size) - groups[sight].size);
        first = firstOf.get(sight)!;
      }
      columns[to] = first + memberOf[all.columns[from]];
      values[to] = all.values[from];
      isIdentity &&= columns[to] === member && to === member;
    }
  }
  const branches = [...firstOf].map(([own, at]): Branch => ({ sight: own, first: at }));
  const parts = { size, arrivalCount, branches };
  return isIdentity && arrivalCount === size && branches.length === 1
    ? parts
    : { ...parts, matrix: { starts, columns, values } };
}
