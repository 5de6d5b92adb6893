// What stands behind a bound: the dropped correlations that let vectors switch, and beliefs at which they might.

import type { Marginal } from '../model/approximation.ts';
import { visibleVariables } from '../model/model.ts';
import { slotVariable } from '../model/slot.ts';
import type { SparseBelief } from '../model/sparse-belief.ts';
import { pathFinder } from '../model/table-paths.ts';
import type { PerVector } from '../model/value-function.ts';
import { keeps } from '../schemes/marginals.ts';
import type { Engine } from '../solve/engine.ts';
import { type Deadline, isExpired } from '../support/deadline.ts';
import type { SwitchProblem } from './for-each-set.ts';
import { interactionsOf } from './switching/interactions.ts';
import { pairErrors, reducedSetOf, rivalsByError } from './switching/reduced-set.ts';
import { oracleFor } from './switching/switch-oracle.ts';
import { droppedScopes } from './terms/judge-terms.ts';
import type { VectorBound } from './vector-bound.ts';

/** Only the vectors with the largest bounds, and their costliest rivals, are looked at. */
const VECTORS_SHOWN = 32;
const RIVALS_SHOWN = 32;
const WITNESSES_FOR_A_STAGE = 8;
const WITNESSES_IN_ALL = 32;

interface SwitchingPair {
  readonly set: number;
  readonly vector: number;
  readonly rival: number;
  readonly marginals: readonly Marginal[];
}

/** A belief at which a vector of one set might switch. */
export interface StageWitness {
  readonly stage: number;
  readonly set: number;
  readonly belief: SparseBelief;
}

/** By stage, the subsets with an interaction term that a switching pair's scheme drops, the weightiest first. */
export function droppedCorrelations(
  subject: SwitchProblem,
  vectors: PerVector<VectorBound>,
  deadline: Deadline,
): Marginal[][] {
  if (subject.valueFunction.origin === 'factored') return droppedScopes(subject, vectors);
  return subject.valueFunction.stages.map(({ sets }, stage) => {
    const totals = new Map<string, { subset: Marginal; weight: number }>();
    for (const { set, vector, rival, marginals } of switchingPairs(subject, vectors, stage, RIVALS_SHOWN)) {
      if (totals.size > 0 && isExpired(deadline)) break;
      const reduced = reducedSetOf(subject.model, sets[set]);
      const { subsets, weights } = interactionsOf(reduced);
      weights(vector, rival).forEach((weight, index) => {
        const subset = subsets[index];
        if (weight <= reduced.tolerance ** 2 || keeps(marginals, subset)) return;
        totals.set(subset.join(), { subset, weight: weight + (totals.get(subset.join())?.weight ?? 0) });
      });
    }
    // Rounded, so that symmetric terms keep the model's order.
    const ranked = [...totals.values()].sort((a, b) => Math.fround(b.weight) - Math.fround(a.weight));
    return ranked.map(({ subset }) => subset);
  });
}

/** The b of some switch LPs, for the stages with the most to go first. They seed the searches for real losses. */
export function switchWitnesses(
  subject: SwitchProblem,
  vectors: PerVector<VectorBound>,
  engine: Engine,
): StageWitness[] {
  const { model, valueFunction } = subject;
  const visible = visibleVariables(model);
  const witnesses: StageWitness[] = [];
  for (const [stage, { sets, setOf }] of [...valueFunction.stages.entries()].reverse()) {
    const pairs = switchingPairs(subject, vectors, stage, 1).slice(0, WITNESSES_FOR_A_STAGE);
    for (const { set, vector, rival, marginals } of pairs) {
      if (isExpired(engine.deadline) || witnesses.length >= WITNESSES_IN_ALL) return witnesses;
      const reduced = reducedSetOf(model, sets[set]);
      const atoms = oracleFor(reduced, engine).witnessFor(marginals, vector, rival, engine.deadline);
      if (atoms === null) continue;
      const path = pathFinder(setOf)(setOf.leaves.indexOf(set));
      const seen = visible.map((variable) => path.find(({ slot }) => slotVariable(slot) === variable)?.value ?? 0);
      const total = atoms.reduce((sum, { mass }) => sum + mass, 0);
      const belief = {
        variables: [...visible, ...reduced.variables],
        states: atoms.map(({ valueOf }) => [...seen, ...reduced.variables.map((variable) => valueOf(variable))]),
        probabilities: atoms.map(({ mass }) => mass / total),
      };
      witnesses.push({ stage, set, belief });
    }
  }
  return witnesses;
}

function switchingPairs(
  subject: SwitchProblem,
  vectors: PerVector<VectorBound>,
  stage: number,
  rivalCount: number,
): SwitchingPair[] {
  const lossy = vectors[stage]
    .flatMap((ofSet, set) => ofSet.map((known, vector) => ({ ...known, set, vector })))
    .filter(({ switchSet }) => switchSet !== null && switchSet.length > 1)
    .sort((a, b) => b.bound - a.bound);
  return lossy.slice(0, VECTORS_SHOWN).flatMap(({ set, vector, switchSet, approximation }) => {
    if (approximation.kind !== 'projection') return [];
    const reduced = reducedSetOf(subject.model, subject.valueFunction.stages[stage].sets[set]);
    const members = new Set(switchSet);
    const rivals = rivalsByError(reduced, vector, pairErrors(reduced, vector)).filter((rival) => members.has(rival));
    return rivals.slice(0, rivalCount).map((rival) => ({ set, vector, rival, marginals: approximation.marginals }));
  });
}
