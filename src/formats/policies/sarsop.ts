// SARSOP's .policy. Its "obsValue" is no observation, but the joint index of the visible variables. A finite horizon is
// laid out as in the POMDPX file that we write for it, with the stages to go as the last visible variable.

import { isAllowed, type Model } from '../../model/model.ts';
import { leastReward } from '../../model/reward-range.ts';
import type { AlphaVector, ValueFunction } from '../../model/value-function.ts';
import type { SourceFile } from '../../support/finding.ts';
import { LIMITS } from '../../support/limits.ts';
import { counted } from '../../support/words.ts';
import { FILE_START, refuse, refuseSize } from '../reading/findings.ts';
import { parseNumber } from '../reading/numbers.ts';
import { discountBelowOne, discountCorrection, standIn } from '../writing/clock.ts';
import { decimalText, Lines } from '../writing/output.ts';
import { plainName } from '../writing/plain-names.ts';
import { actionIndex, inFile, OTHER_MODEL, wholeNumber } from './fields.ts';
import { bracePlanes, type Plane, type Planes, xmlPlanes } from './planes.ts';
import {
  conditionTester,
  listStage,
  type ReadStages,
  type Sets,
  sizesOf,
  sliceVectors,
  stagesFrom,
  stationaryNotes,
} from './stages.ts';

export function readSarsop(file: SourceFile, model: Model, syntax: 'xml' | 'braces'): ReadStages {
  const { visible } = sizesOf(model);
  const notes: string[] = [];
  const sets = inFile(file, (text) => readSets((syntax === 'xml' ? xmlPlanes : bracePlanes)(text), model, notes));
  const { complete, notesSoFar } = standInFiller(model);
  if (sets.length > visible) {
    const stages = stagesFrom(model, (stagesToGo) => complete(atStage(sets, model, stagesToGo!), stagesToGo));
    return { stages, notes: [...notes, ...notesSoFar()] };
  }
  const isOverAllStates = sets.length < visible;
  const sliced = isOverAllStates ? sliceVectors(model, sets[0]).sets : sets;
  const advice =
    'To get one for each stage, let SARSOP solve the POMDPX file that "fpomdp convert" writes for this model.';
  const stages = stagesFrom(model, (stagesToGo) => complete(sliced, stagesToGo));
  return { stages, notes: [...notes, ...notesSoFar(), ...stationaryNotes(model, advice)] };
}

/**
 * At visible values that its search never reached, SARSOP has only the vectors of repeating one action for ever, and
 * all that it keeps may be of actions whose condition fails there. The first action that is allowed then stands in.
 */
function standInFiller(model: Model): {
  complete: (sets: Sets, stagesToGo: number | null) => Sets;
  notesSoFar: () => string[];
} {
  const holds = conditionTester(model);
  const filled = new Set<number>();
  const complete = (sets: Sets, stagesToGo: number | null): Sets => {
    const lacks = sets.map((vectors, seen) => vectors.length > 0 && !vectors.some(({ action }) => holds(action, seen)));
    if (!lacks.includes(true)) return sets;
    return sets.map((vectors, seen) => {
      if (!lacks[seen]) return vectors;
      filled.add(seen);
      const action = model.actions.findIndex((one, index) => isAllowed(one, stagesToGo) && holds(index, seen));
      return [{ ...vectors[0], action }];
    });
  };
  const note = (): string =>
    `For ${counted(filled.size, 'visible value')}, the policy has only actions that "when" forbids, so the agent takes the first allowed action there. SARSOP leaves such gaps where its search did not go.`;
  return { complete, notesSoFar: () => (filled.size === 0 ? [] : [note()]) };
}

function atStage(sets: readonly AlphaVector[][], model: Model, stagesToGo: number): AlphaVector[][] {
  const period = model.horizon! + 1;
  const scale = discountCorrection(model, discountBelowOne(model), stagesToGo);
  return Array.from({ length: sets.length / period }, (_, seen) =>
    sets[seen * period + stagesToGo].map((vector) => ({
      ...vector,
      action: standIn(model, stagesToGo, vector.action),
      values: vector.values.map((value) => value / scale),
    })),
  );
}

/** By obsValue. */
function readSets({ shape, planes }: Planes, model: Model, notes: string[]): AlphaVector[][] {
  const { visible, hidden, states } = sizesOf(model);
  const { length, sets: count, span } = shape ?? impliedShape([...planes]);
  const fits = length === hidden && (count === visible || count === visible * ((model.horizon ?? 0) + 1));
  if (!fits && !(length === states && count === 1)) {
    const describe = (numbers: number, sets: number): string =>
      `${counted(numbers, 'hidden state')} and ${counted(sets, 'visible value')}`;
    refuse(
      'policy-size',
      `The policy is for ${describe(length, count)}, but the model has ${describe(hidden, visible)}. ${OTHER_MODEL}`,
      span,
    );
  }
  refuseSize('numbers in the vectors', count * length, LIMITS.policyNumbers, span);
  const sets = Array.from({ length: count }, (): AlphaVector[] => []);
  let numbers = 0;
  let partial = 0;
  let worst: number | undefined;
  for (const plane of planes) {
    if (plane.seen >= count)
      refuse('policy-size', `obsValue is ${plane.seen}, but must be below ${count}.`, plane.action);
    refuseSize('numbers in the vectors', (numbers += length), LIMITS.policyNumbers, plane.action);
    const isPartial = shape === null && plane.fields.length < 2 * length;
    partial += Number(isPartial);
    const values = valuesOf(plane, length, isPartial ? (worst ??= worstValue(model, plane)) : 0);
    sets[plane.seen].push({ action: actionIndex(plane.action, model), values, successors: null });
  }
  if (partial > 0) {
    notes.push(
      `${counted(partial, 'plane')} of the policy ${partial === 1 ? 'does' : 'do'} not apply to every state. The worst value that the model allows is put in there, so the agent can differ from the one that drops such planes.`,
    );
  }
  return sets;
}

/** The older syntax does not state its dimensions. */
function impliedShape(planes: readonly Plane[]): NonNullable<Planes['shape']> {
  if (planes.length === 0) refuse('empty-list', 'The file holds no plane.', FILE_START);
  let [length, sets] = [0, 0];
  for (const { fields, seen } of planes) {
    sets = Math.max(sets, seen + 1);
    for (let at = 0; at < fields.length; at += 2)
      length = Math.max(length, wholeNumber(fields[at], 'the index of a state') + 1);
  }
  return { length, sets, span: planes[0].action };
}

function valuesOf({ fields, isSparse, action }: Plane, length: number, absent: number): Float64Array {
  if (!isSparse) {
    if (fields.length !== length)
      refuse('entry-length', `This vector has ${counted(fields.length, 'number')}, not ${length}.`, action);
    return Float64Array.from(fields, (field) => parseNumber(field.text, field));
  }
  const values = new Float64Array(length).fill(absent);
  for (let at = 0; at < fields.length; at += 2) {
    const state = wholeNumber(fields[at], 'the index of a state');
    if (state >= length) refuse('index-range', `The index ${state} must be below ${length}.`, fields[at]);
    values[state] = parseNumber(fields[at + 1].text, fields[at + 1]);
  }
  return values;
}

/** No plan is worth less. */
function worstValue({ actions, discount }: Model, plane: Plane): number {
  if (discount === 1)
    refuse(
      'unsupported',
      'This plane does not apply to every state, and with discount 1 no value can stand in for that.',
      plane.action,
    );
  return actions.map(leastReward).reduce((a, b) => Math.min(a, b)) / (1 - discount);
}

export function writeSarsop(model: Model, { stages }: ValueFunction): string {
  const { visible, hidden } = sizesOf(model);
  const period = (model.horizon ?? 0) + 1;
  const lines = new Lines();
  let count = 0;
  const add = (obsValue: number, action: number, values: ArrayLike<number>): void => {
    lines.add(
      `<Vector action="${action}" obsValue="${obsValue}">${Array.from(values, decimalText).join(' ')} </Vector>`,
    );
    count++;
  };
  for (const stage of stages) {
    const { stagesToGo } = stage;
    const scale = stagesToGo === null ? 1 : discountCorrection(model, discountBelowOne(model), stagesToGo);
    listStage(model, stage).forEach(({ vectors }, seen) => {
      if (stagesToGo === 1) add(seen * period, 0, new Float64Array(hidden));
      for (const { action, values } of vectors)
        add(
          seen * period + (stagesToGo ?? 0),
          action,
          values.map((value) => scale * value),
        );
    });
  }
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<Policy version="0.1" type="value" model="${plainName(model.name, 'Model')}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="policyx.xsd">`,
    `<AlphaVector vectorLength="${hidden}" numObsValue="${visible * period}" numVectors="${count}">`,
    `${lines.toString()}</AlphaVector>\n</Policy>\n`,
  ].join('\n');
}
