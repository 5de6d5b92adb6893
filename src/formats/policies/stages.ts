// Between a value function and vectors over listed states. Visible variables come first in a state's number.

import { assignIndex, groupNumbering } from '../../model/flat-numbering.ts';
import { flatStageMaker } from '../../model/flat-value-function.ts';
import { emptyAssignment, isAllowed, type Model } from '../../model/model.ts';
import { currentSlot } from '../../model/slot.ts';
import { lookUp } from '../../model/table.ts';
import { type AlphaVector, columnsIn, type Stage } from '../../model/value-function.ts';
import { sumAt } from '../../model/vector-math.ts';
import { FpomdpError, TooLargeError } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { grouped } from '../../support/words.ts';
import { jointNames } from '../writing/listing.ts';

/** By joint value of the visible variables, each over the joint values of the hidden ones. */
export type Sets = readonly (readonly AlphaVector[])[];

/** What the reader of a policy format gives. */
export interface ReadStages {
  readonly stages: readonly Stage[];
  readonly notes: readonly string[];
}

/** For one visible value: the stage's set there, and its vectors over the hidden states. */
export interface ListedSet {
  readonly set: number;
  readonly vectors: readonly AlphaVector[];
}

export function sizesOf(model: Model): { visible: number; hidden: number; states: number } {
  const [visible, hidden] = [groupNumbering(model, 'visible').count, groupNumbering(model, 'hidden').count];
  return { visible, hidden, states: visible * hidden };
}

export interface Slices {
  readonly sets: Sets;
  /** By set: for each vector that was cut up, its slice there, or 0 if that was dropped. */
  readonly places: readonly (readonly number[])[];
}

/** Tells whether an action's `when` holds at a joint value of the visible variables. */
export function conditionTester(model: Model): (action: number, seen: number) => boolean {
  const [visible, assignment] = [groupNumbering(model, 'visible'), emptyAssignment(model)];
  return (action, seen) => {
    const { when } = model.actions[action];
    if (when === undefined) return true;
    assignIndex(visible, seen, assignment, currentSlot);
    return lookUp(when, assignment);
  };
}

/** Cuts vectors over all states into one set for each visible value, without repeats, padding and forbidden actions. */
export function sliceVectors(model: Model, vectors: readonly AlphaVector[]): Slices {
  const { visible, hidden } = sizesOf(model);
  if (visible === 1) return { sets: [vectors], places: [[...vectors.keys()]] };
  const padding = vectors.reduce((least, { values }) => values.reduce((a, b) => Math.min(a, b), least), Infinity);
  const holds = conditionTester(model);
  const parts = Array.from({ length: visible }, (_, seen) => {
    const slices = vectors.map((vector) => ({
      ...vector,
      values: vector.values.subarray(seen * hidden, (seen + 1) * hidden),
    }));
    const isPadding = slices.map(({ values }) => values.every((value) => value === padding));
    const mayAct = slices.map(({ action }) => holds(action, seen));
    const hasOthers = mayAct.some((may, at) => may && !isPadding[at]);
    const hasAllowed = mayAct.includes(true);
    const kept: AlphaVector[] = [];
    const known = new Map<string, number>();
    const places = slices.map((slice, at) => {
      if ((isPadding[at] && hasOthers) || (!mayAct[at] && hasAllowed)) return 0;
      const key = `${slice.action}:${slice.values.join()}`;
      return lookUpOrMake(known, key, () => kept.push({ ...slice, values: slice.values.slice() }) - 1);
    });
    return { kept, places };
  });
  return { sets: parts.map(({ kept }) => kept), places: parts.map(({ places }) => places) };
}

/** One stage for each of the model's. Vectors are left out wherever their action is not allowed. */
export function stagesFrom(model: Model, setsAt: (stagesToGo: number | null) => Sets): Stage[] {
  const [makeStage, holds] = [flatStageMaker(model), conditionTester(model)];
  const stages = model.horizon === null ? [null] : Array.from({ length: model.horizon }, (_, stage) => stage + 1);
  let last: { given: Sets; allowed: string; stage: Stage } | undefined;
  return stages.map((stagesToGo) => {
    const given = setsAt(stagesToGo);
    const allowed = model.actions.map((action) => isAllowed(action, stagesToGo));
    if (last?.given === given && last.allowed === allowed.join()) return { ...last.stage, stagesToGo };
    const sets = given.map((vectors, seen) => vectors.filter(({ action }) => allowed[action] && holds(action, seen)));
    const empty = sets.findIndex((vectors) => vectors.length === 0);
    if (empty >= 0) {
      const stage = stagesToGo === null ? '' : ` with ${stagesToGo} to go`;
      const when = stage === '' && given[empty].length === 0 ? '' : ` whose action is allowed${stage}`;
      const where =
        sets.length === 1
          ? ''
          : ` for the visible value ${jointNames(model.states, groupNumbering(model, 'visible'))[empty]}`;
      throw new FpomdpError(`The policy has no vector${where}${when}.`);
    }
    last = { given, allowed: allowed.join(), stage: makeStage(stagesToGo, sets) };
    return last.stage;
  });
}

export function stationaryNotes({ horizon }: Model, advice: string): string[] {
  if (horizon === null) return [];
  return [
    `The policy has one set of vectors, which is used at every stage of the horizon of ${horizon}. Their values need not be those of this horizon. ${advice}`,
  ];
}

/** By visible value. */
export function listStage(model: Model, stage: Stage): ListedSet[] {
  const [visible, hidden] = [groupNumbering(model, 'visible'), groupNumbering(model, 'hidden')];
  let numbers = visible.count * hidden.count;
  const checkSize = (): void => {
    if (numbers <= LIMITS.policyNumbers) return;
    throw new TooLargeError(
      `This format lists every state, and the vectors would have more than ${grouped(LIMITS.policyNumbers)} numbers.`,
    );
  };
  checkSize();
  const assignment = emptyAssignment(model);
  return Array.from({ length: visible.count }, (_, seen) => {
    assignIndex(visible, seen, assignment, currentSlot);
    const set = lookUp(stage.setOf, assignment);
    const own = stage.sets[set];
    numbers += (own.vectors.length - 1) * hidden.count;
    checkSize();
    const vectors = own.vectors.map((vector) => ({ ...vector, values: new Float64Array(hidden.count) }));
    for (let state = 0; state < hidden.count; state++) {
      assignIndex(hidden, state, assignment, currentSlot);
      const columns = columnsIn(own, assignment);
      own.vectors.forEach(({ values }, at) => (vectors[at].values[state] = sumAt(values, columns)));
    }
    return { set, vectors };
  });
}
