// The .pomdp file that we write for a model may have more states than the model: each with every count of the stages
// to go, and then those of an opening step. Vectors that were solved on that file are cut down to the model's own.

import { isAllowed, type Model } from '../../model/model.ts';
import type { AlphaVector } from '../../model/value-function.ts';
import { unlessTooLarge } from '../../support/errors.ts';
import { counted, grouped } from '../../support/words.ts';
import { exportedForm } from '../cassandra/flat-pomdp.ts';
import { isStaged } from '../writing/clock.ts';
import { type Sets, sizesOf, sliceVectors } from './stages.ts';

export interface ExportedStates {
  readonly count: number;
  readonly setsAt: (vectors: readonly AlphaVector[], stagesToGo: number | null) => Sets;
}

/** Null if that file has just the model's states, or is too large to be written. */
function largerForm(model: Model): ReturnType<typeof exportedForm> | null {
  const { states, visible } = sizesOf(model);
  if (visible === 1 && !isStaged(model)) return null;
  const form = unlessTooLarge(() => exportedForm(model));
  return form !== null && form.pomdp.states.length > states ? form : null;
}

/** pomdp-solve reads vectors of the wrong length without a word, so whoever writes some must be told. */
export function misfitNotes(model: Model): string[] {
  const form = largerForm(model);
  if (form === null) return [];
  const added = [isStaged(model) && 'counts the stages', form.hasOpening && 'has an opening step'].filter(Boolean);
  return [
    `These vectors are over the model's ${counted(sizesOf(model).states, 'state')}. They do not fit the .pomdp file that "fpomdp convert" writes, which ${added.join(' and ')}, and so has ${grouped(form.pomdp.states.length)}. For vectors that fit it, export from that file.`,
  ];
}

/** Null unless that file has this many states, and the model itself has not. */
export function exportedStates(model: Model, count: number): ExportedStates | null {
  const { states } = sizesOf(model);
  const form = count > states ? largerForm(model) : null;
  if (form?.pomdp.states.length !== count) return null;
  const period = isStaged(model) ? model.horizon! + 1 : 1;
  const scale = form.hasOpening ? model.discount : 1;
  const setsAt: ExportedStates['setsAt'] = (vectors, stagesToGo) => {
    const offset = period === 1 ? 0 : stagesToGo!;
    const own = vectors
      .filter(({ action }) => isAllowed(model.actions[action], stagesToGo))
      .map((vector) => ({
        ...vector,
        values: Float64Array.from({ length: states }, (_, state) => scale * vector.values[state * period + offset]),
      }));
    return sliceVectors(model, own).sets.map(undominated);
  };
  return { count, setsAt };
}

/** Vectors that differed only at the other states are now equal, or one lies below the other. */
function undominated(vectors: readonly AlphaVector[]): AlphaVector[] {
  const covers = (a: AlphaVector, b: AlphaVector): boolean => a.values.every((value, at) => value >= b.values[at]);
  return vectors.reduce<AlphaVector[]>(
    (kept, vector) =>
      kept.some((other) => covers(other, vector)) ? kept : [...kept.filter((other) => !covers(vector, other)), vector],
    [],
  );
}
