// pomdp-solve's .pg: for each vector, its index, its action and one successor for each observation. An observation is
// the pair of the next visible values and the model's own observations.

import type { FlatModel } from '../../model/flat-model.ts';
import { assignIndex, groupNumbering, numberingOf } from '../../model/flat-numbering.ts';
import { emptyAssignment, type Model } from '../../model/model.ts';
import { nextSlot, observationSlot } from '../../model/slot.ts';
import { lookUp, type Table, tabulate } from '../../model/table.ts';
import type { AlphaVector, Stage } from '../../model/value-function.ts';
import { LIMITS } from '../../support/limits.ts';
import { counted } from '../../support/words.ts';
import { refuse } from '../reading/findings.ts';
import { Scanner, type Token } from '../reading/scanner.ts';
import { Lines, refuseLength } from '../writing/output.ts';
import { OTHER_MODEL, wholeNumber } from './fields.ts';
import type { ListedSet } from './stages.ts';

const NO_EDGE = -1;
/** How closely a graph must reproduce its vectors, as a share of their largest value. */
const GRAPH_TOLERANCE = 1e-6;

function observationCount(model: Model): number {
  return groupNumbering(model, 'visible').count * numberingOf(model.observations).count;
}

/** The vectors with their successors, which index the vectors of the epoch before. Null for a graph of other vectors. */
export function readGraph(text: string, model: Model, vectors: readonly AlphaVector[]): AlphaVector[] | null {
  const scanner = new Scanner(text, '');
  const width = observationCount(model);
  const linked: AlphaVector[] = [];
  for (const [index, vector] of vectors.entries()) {
    if (scanner.atEnd) return null;
    const fields = [scanner.take()];
    while (!scanner.atEnd && !scanner.token.startsLine) fields.push(scanner.take());
    const [id, action, ...edges] = fields;
    // A model with one observation is exported with two that say the same.
    if (width === 1 && edges.length === 2) edges.pop();
    if (edges.length !== width) {
      refuse(
        'policy-size',
        `This node has ${counted(edges.length, 'successor')}, but the model has ${counted(width, 'observation')}. ${OTHER_MODEL}`,
        id,
      );
    }
    if (wholeNumber(id, 'the index of a node') !== index) return null;
    if (wholeNumber(action, 'the index of an action') !== vector.action) return null;
    linked.push({ ...vector, successors: Int32Array.from(edges, successorOf) });
  }
  return scanner.atEnd ? linked : null;
}

function successorOf(edge: Token): number {
  return /^(?:X|-\d*)$/.test(edge.text) ? NO_EDGE : Math.min(wholeNumber(edge, 'a successor'), 2 ** 31 - 1);
}

/**
 * The stage with successors that index the sets of the next, where `places` says. Null unless following them earns what
 * the vectors promise: the last graph of a run that did not converge points into an epoch that is not there.
 */
export function linkStage(
  flat: FlatModel,
  stage: Stage,
  next: Stage,
  places: readonly (readonly number[])[],
): Stage | null {
  const { model, observations } = flat;
  const outcomes = outcomeTable(model);
  const sets = stage.sets.map((set) => ({
    ...set,
    outcomes: model.actions.map(() => outcomes),
    vectors: set.vectors.map((vector) => ({
      ...vector,
      successors: vector.successors!.map((edge, outcome) =>
        edge === NO_EDGE ? 0 : (places[Math.floor(outcome / observations.count)][edge] ?? NO_EDGE),
      ),
    })),
  }));
  const holds = sets.every(({ vectors }, seen) => vectors.every((vector) => isBackup(flat, vector, seen, next)));
  return holds ? { ...stage, sets } : null;
}

function outcomeTable(model: Model): Table<number> {
  const visible = groupNumbering(model, 'visible').variables;
  const slots = [...visible.map(nextSlot), ...model.observations.map((_, variable) => observationSlot(variable))];
  const sizes = [...visible.map((variable) => model.states[variable]), ...model.observations].map(
    ({ values }) => values.length,
  );
  return tabulate(slots, sizes, (_, outcome) => outcome);
}

function isBackup(flat: FlatModel, { action, values, successors }: AlphaVector, seen: number, next: Stage): boolean {
  const { hidden, model } = flat;
  const { transitions, observations, rewards } = flat.actions[action];
  const successorAt = (outcome: number): AlphaVector | undefined =>
    next.sets[Math.floor(outcome / flat.observations.count)].vectors[successors![outcome]];
  if (successors!.some((_, outcome) => successorAt(outcome) === undefined)) return false;
  const expect = (
    { starts, columns, values }: typeof transitions,
    row: number,
    valueOf: (column: number) => number,
  ): number => {
    let sum = 0;
    for (let at = starts[row]; at < starts[row + 1]; at++) sum += values[at] * valueOf(columns[at]);
    return sum;
  };
  const arrivals = new Map<number, number>();
  const arrival = (state: number): number => {
    const first = Math.floor(state / hidden.count) * flat.observations.count;
    if (!arrivals.has(state))
      arrivals.set(
        state,
        expect(observations, state, (own) => successorAt(first + own)!.values[state % hidden.count]),
      );
    return arrivals.get(state)!;
  };
  const tolerance = GRAPH_TOLERANCE * values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 1);
  return values.every((value, at) => {
    const state = seen * hidden.count + at;
    return Math.abs(rewards[state] + model.discount * expect(transitions, state, arrival) - value) <= tolerance;
  });
}

/** With no next stage every edge leads to node 0, as pomdp-solve has it. */
export function writeGraph(
  model: Model,
  stage: Stage,
  listed: readonly ListedSet[],
  next: readonly ListedSet[] | null,
): string {
  const [visible, observations] = [groupNumbering(model, 'visible'), numberingOf(model.observations)];
  const assignment = emptyAssignment(model);
  const firstNodes = [0];
  for (const { vectors } of next ?? []) firstNodes.push(firstNodes.at(-1)! + vectors.length);
  const width = observationCount(model);
  if (2 * width > LIMITS.fileBytes) refuseLength(LIMITS.fileBytes);
  const lines = new Lines();
  let node = 0;
  for (const { set, vectors } of listed) {
    for (const { action, successors } of vectors) {
      const edges = Array.from({ length: width }, (_, observation) => {
        if (next === null) return 0;
        const seen = Math.floor(observation / observations.count);
        assignIndex(visible, seen, assignment, nextSlot);
        assignIndex(observations, observation % observations.count, assignment, observationSlot);
        const successor = successors![lookUp(stage.sets[set].outcomes[action]!, assignment)];
        // A table of outcomes need not test a visible value that is certain, and its other values have other sets.
        return successor < next[seen].vectors.length ? firstNodes[seen] + successor : '-';
      });
      // As in the .pomdp file that we write, which has two observations for a model's only one.
      if (width === 1) edges.push(edges[0]);
      lines.add(`${node++} ${action}  ${edges.join(' ')}`);
    }
  }
  return lines.toString();
}
