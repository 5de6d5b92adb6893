// The decisions that an agent can face, each a stage with the values of the visible variables, and the moves between
// them as matrices over the followed variables.

import { BACKUP_ROUNDING_SHARE } from '../../lp/tolerances.ts';
import type { Projection } from '../../model/approximation.ts';
import { assignIndex, groupNumbering, indexOf, type Numbering, numberingOf } from '../../model/flat-numbering.ts';
import { certainly, emptyAssignment, type Model } from '../../model/model.ts';
import { tieTolerance } from '../../model/precision.ts';
import { currentSlot, nextSlot, observationSlot } from '../../model/slot.ts';
import { lookUp } from '../../model/table.ts';
import { type DenseSet, denseSet, type Policy } from '../../model/value-function.ts';
import { perceptKey } from '../../monitor/percept.ts';
import { restrictedTo } from '../../schemes/marginals.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import { drawnVariables, followedVariables } from './followed-variables.ts';
import { type Parameter, parametersOf } from './parameters.ts';
import { OVERHEAD, type Spend } from './work.ts';

export interface Situation {
  /** The joint values of the followed variables. */
  readonly states: Numbering;
  /** The index of the visible variables' joint value. */
  readonly seen: number;
  readonly vectors: readonly ListedVector[];
  /** By action, what can be seen after it. There is nothing where no switch can follow. */
  readonly moves: Map<number, readonly Move[]>;
  /** Vectors tie if they differ by less. */
  readonly tie: number;
  /** By state: what rounding can add to the difference of two vectors. */
  readonly rounding: Float64Array;
}

interface ListedVector {
  readonly action: number;
  /** By state. */
  readonly values: Float64Array;
  readonly successors: Int32Array | null;
  readonly switchSet: readonly number[];
  /** Of its scheme. Equal schemes share them. */
  readonly parameters: readonly Parameter[];
}

/** One percept after an action. */
export interface Move {
  readonly next: Situation;
  readonly outcome: number;
  /** The probability of the percept together with the next state `to`, from the state `from`. */
  readonly entries: readonly { readonly from: number; readonly to: number; probability: number }[];
}

interface Situations {
  /** Those of the first decision, one for each joint value of the visible variables. */
  readonly starts: readonly Situation[];
  /** On a finite horizon, each stands before those that it leads to. */
  readonly all: readonly Situation[];
}

/** For an exact value function under which some vector can switch. Throws TooLargeError. */
export function situationsOf(policy: Policy, spend: Spend): Situations {
  const { model, valueFunction, plans } = policy;
  const visible = groupNumbering(model, 'visible');
  const numberings = followedVariables(policy, spend).map(
    (variables) => variables && numberingOf(model.states, variables),
  );
  const parametersAt = oncePer((states: Numbering) => {
    const known = new Map<string, Parameter[]>();
    return oncePer(({ marginals }: Projection) => {
      const own = restrictedTo(marginals, states.variables);
      return lookUpOrMake(known, own.join(';'), () => parametersOf(model, states, own));
    });
  });

  const found = new Map<number, { situation: Situation; stage: number; set: DenseSet }>();
  const situationAt = (stage: number, seen: number): Situation =>
    lookUpOrMake(found, stage * visible.count + seen, () => {
      const [states, assignment] = [numberings[stage]!, emptyAssignment(model)];
      assignIndex(visible, seen, assignment, currentSlot);
      const at = lookUp(valueFunction.stages[stage].setOf, assignment);
      const set = denseSet(valueFunction.stages[stage].sets[at]);
      spend((set.vectors.length + 10) * (10 * states.count + OVERHEAD));
      const blocks = Float64Array.from({ length: states.count }, (_, state) => {
        assignIndex(states, state, assignment, currentSlot);
        return lookUp(set.partition, assignment);
      });
      const everyVector = [...set.vectors.keys()];
      const vectors = set.vectors.map(({ action, values, successors }, vector) => ({
        action,
        values: blocks.map((block) => values[block]),
        successors,
        switchSet: plans[stage][at][vector].switchSet ?? everyVector,
        parameters: parametersAt(states)(plans[stage][at][vector].approximation as Projection),
      }));
      const rounding = blocks.map(
        (_, state) =>
          BACKUP_ROUNDING_SHARE * vectors.reduce((most, { values }) => Math.max(most, Math.abs(values[state])), 0),
      );
      const tie = tieTolerance(model, set);
      return { situation: { states, seen, vectors, moves: new Map(), tie, rounding }, stage, set };
    }).situation;

  spend(visible.count * OVERHEAD);
  const starts = Array.from({ length: visible.count }, (_, seen) => situationAt(numberings.length - 1, seen));
  // A map's iterator also meets what is added on the way.
  for (const { situation, stage, set } of found.values()) {
    const nextStage = model.horizon === null ? stage : stage - 1;
    const later = numberings[nextStage];
    for (const action of new Set(set.vectors.map((vector) => vector.action))) {
      const percepts = later ? perceptsAfter(model, situation, action, later, spend) : [];
      const moves = percepts.flatMap(({ percept, entries }) => {
        const outcome = lookUp(set.outcomes[action]!, percept);
        return outcome < 0
          ? []
          : { next: situationAt(nextStage, indexOf(visible, percept, nextSlot)), outcome, entries };
      });
      situation.moves.set(action, moves);
    }
  }
  return { starts, all: [...found.values()].map(({ situation }) => situation) };
}

/** From values by next state to `factor` times their expectation together with the move's percept, by state. */
export function pulledBack({ entries }: Move, values: Float64Array, factor: number, stateCount: number): Float64Array {
  const pulled = new Float64Array(stateCount);
  for (const { from, to, probability } of entries) pulled[from] += factor * probability * values[to];
  return pulled;
}

function perceptsAfter(
  model: Model,
  { states, seen }: Situation,
  index: number,
  later: Numbering,
  spend: Spend,
): { percept: Int32Array; entries: Move['entries'] }[] {
  const action = model.actions[index];
  const draws = [
    ...drawnVariables(model, action, later.variables).map((variable) => ({
      slot: nextSlot(variable),
      table: action.transitions[variable],
      variable,
    })),
    ...action.sensors.flatMap((table, variable) => (table ? { slot: observationSlot(variable), table, variable } : [])),
  ];
  const assignment = emptyAssignment(model);
  const percepts = new Map<string, { percept: Int32Array; cells: Map<number, Move['entries'][number]> }>();
  const draw = (from: number, depth: number, probability: number): void => {
    if (depth === draws.length) {
      spend(OVERHEAD);
      const key = perceptKey(model, action, assignment);
      const { cells } = lookUpOrMake(percepts, key, () => ({ percept: assignment.slice(), cells: new Map() }));
      const to = indexOf(later, assignment, nextSlot);
      lookUpOrMake(cells, from * later.count + to, () => ({ from, to, probability: 0 })).probability += probability;
      return;
    }
    const { slot, table, variable } = draws[depth];
    const { values, probabilities } = table ? lookUp(table, assignment) : certainly(assignment[currentSlot(variable)]);
    values.forEach((value, at) => {
      assignment[slot] = value;
      draw(from, depth + 1, probability * probabilities[at]);
    });
  };
  assignIndex(groupNumbering(model, 'visible'), seen, assignment, currentSlot);
  for (let from = 0; from < states.count; from++) {
    assignIndex(states, from, assignment, currentSlot);
    draw(from, 0, 1);
  }
  return [...percepts.values()].map(({ percept, cells }) => ({ percept, entries: [...cells.values()] }));
}
