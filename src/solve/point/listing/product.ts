// Lists every joint value of the hidden variables, under each visible value that can be reached. Transitions are then
// applied one variable at a time, and no matrix is multiplied out.

import { assignCode, indexOf } from '../../../model/flat-numbering.ts';
import { currentSlot, nextSlot } from '../../../model/slot.ts';
import { resolvedSlot } from '../../move-plan.ts';
import type { Action } from '../../../model/model.ts';
import type { Machine } from '../memory/machine.ts';
import { TUNING } from '../tuning.ts';
import { CodeList } from './code-list.ts';
import {
  allCodes,
  arrivalVariables,
  assignVisible,
  type Frame,
  mayBeAvailable,
  passingRemover,
  sizeOfVariables,
  variablesOf,
} from './frame.ts';
import type { ListedStates, ListingLimits, Sight, StateGroup } from './listing.ts';
import { layerSize, type PassPlan, planPasses } from './pass-plan.ts';
import { compilePasses, type Passes } from './passes.ts';
import { type Initial, memberOf } from './starts.ts';
import { type Branch, hiddenOfRecord, type Transition, transitionOf } from './transition.ts';

/** To plan and compile one pass. */
const PASS_WORK = 100_000;

/** Of taking a belief through every motion, at the first visible value. Infinity if that is beyond a limit. */
export function passWorkOf(frame: Frame, initial: Initial, limits: ListingLimits): number {
  if (sizeOfVariables(frame, arrivalVariables(frame, frame.hidden)) > limits.maxStates) return Infinity;
  assignCode(frame.visible, initial.codes, 0, frame.assignment, currentSlot);
  let work = 0;
  for (const [action] of frame.motions) {
    const plan = planPasses(frame, frame.model.actions[action]);
    if (!fits(plan, limits) || (work += plan.work) > limits.maxPassWork) return Infinity;
  }
  return work;
}

function fits({ largestLayer, largestLookUp }: PassPlan, { maxStates }: ListingLimits): boolean {
  return largestLayer <= TUNING.listing.layerFactor * maxStates && largestLookUp <= TUNING.listing.mostLookUps;
}

/** Null past a limit. */
export function productStates(
  frame: Frame,
  initial: Initial,
  limits: ListingLimits,
  machine: Machine,
): ListedStates | null {
  const { model, visible, hidden, motions } = frame;
  const hiddenCodes = allCodes(
    hidden,
    variablesOf(hidden).filter((variable) => frame.lasting.has(variable)),
  );
  const size = hiddenCodes.length / hidden.length;
  const arrivals = arrivalsOf(frame, hiddenCodes, machine);
  const [visibleCodes, sightCodes] = [new CodeList(visible.length), new CodeList(visible.length)];
  for (let entry = 0; entry < initial.count; entry++) visibleCodes.indexOf(initial.codes, entry * frame.joint.length);

  const sights: Sight[] = [];
  const removePassing = passingRemover(frame, visible);
  const sightOf = (visibleCode: Int32Array): number => {
    const sight = sightCodes.indexOf(visibleCode, 0);
    if (sight < sights.length) return sight;
    const lastingCode = visibleCode.slice();
    removePassing(lastingCode, 0);
    return sights.push({ ...arrivals, visibleCode, visible: visibleCodes.indexOf(lastingCode, 0) }) - 1;
  };

  const groups: StateGroup[] = [];
  const maxWork = machine.work + limits.maxWork;
  for (let index = 0; index < visibleCodes.count; index++) {
    const visibleCode = visibleCodes.codes.slice(index * visible.length, (index + 1) * visible.length);
    assignVisible(frame, { visibleCode });
    const actions = [...model.actions.keys()].filter((action) => mayBeAvailable(frame, model.actions[action]));
    const transitions: (Transition | null)[] = [];
    for (const members of motions) {
      if (!members.some((action) => actions.includes(action))) {
        transitions.push(null);
        continue;
      }
      const action = model.actions[members[0]];
      const plan = planPasses(frame, action);
      if (!fits(plan, limits) || visibleCodes.count * size > limits.maxStates || machine.work > maxWork) return null;
      machine.requireRoom(16 * plan.largestLayer, 'Applying the transitions one variable at a time');
      machine.need('layer', plan.largestLayer);
      const passes = compilePasses(plan, frame.assignment, machine.heap);
      const branches = possibleSights(plan, passes, size, machine).map((place): Branch => ({
        sight: sightOf(sightCode(frame, action, plan, place)),
        first: place * arrivals.size,
      }));
      const arrivalCount = layerSize(plan.seen) * arrivals.size;
      transitions.push(transitionOf({ size, arrivalCount, branches, passes }, sights, machine));
      machine.spend(PASS_WORK * passes.count + 2000 * branches.length);
      machine.checkDeadline();
    }
    groups.push({ visibleCode, hiddenCodes, size, first: index * size, actions, transitions });
  }
  return { groups, sights };
}

/** The hidden part of every sight. */
function arrivalsOf(frame: Frame, stateCodes: Int32Array, machine: Machine): Omit<Sight, 'visible' | 'visibleCode'> {
  const { hidden } = frame;
  const hiddenCodes = allCodes(hidden, arrivalVariables(frame, hidden));
  const size = hiddenCodes.length / hidden.length;
  if (hiddenCodes.length === stateCodes.length) return { hiddenCodes: stateCodes, size, hiddenOf: 0 };
  const states = { visibleCode: stateCodes, hiddenCodes: stateCodes, size: stateCodes.length / hidden.length };
  const [codes, removePassing] = [hiddenCodes.slice(), passingRemover(frame, hidden)];
  const members = new Int32Array(size).map((_, arrival) => {
    removePassing(codes, arrival * hidden.length);
    return memberOf(states, codes, arrival * hidden.length);
  });
  return { hiddenCodes, size, hiddenOf: hiddenOfRecord(machine.heap, members, states.size) };
}

/** The joint values of the visible digits that some state can lead to, by their place in the last table. */
function possibleSights(plan: PassPlan, passes: Passes, size: number, { heap, kernel }: Machine): number[] {
  const count = layerSize(plan.seen);
  if (count === 1) return [0];
  const length = layerSize(plan.passes.at(-1)!.to);
  const [source, target] = [heap.allocate(8 * size), heap.allocate(8 * length)];
  heap.floats(source, size).fill(1);
  kernel.applyPasses(passes.forward, passes.count, source, target);
  const each = length / count;
  const places = [...Array(count).keys()].filter((place) =>
    heap.floats(target + 8 * place * each, each).some((weight) => weight > 0),
  );
  heap.free(source, 8 * size);
  heap.free(target, 8 * length);
  return places;
}

function sightCode({ visible, assignment }: Frame, action: Action, { seen }: PassPlan, place: number): Int32Array {
  for (const { slot, values } of seen.toReversed()) {
    assignment[slot] = values[place % values.length];
    place = Math.floor(place / values.length);
  }
  return Int32Array.from(visible, (word) => indexOf(word, assignment, (at) => resolvedSlot(action, nextSlot(at))));
}
