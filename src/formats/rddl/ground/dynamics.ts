// From a domain's definitions to a dynamic Bayesian network. An intermediate fluent is written out where it is read,
// unless that would change the model. Two things make it a state variable instead: it is a draw that several readers
// share, or an observation reads it and it depends on the state before the step, which a sensor cannot read.

import { describeCycle, findCycle } from '../../../support/cycles.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import { refuse } from '../../reading/findings.ts';
import { isIntermediate } from '../check/domain.ts';
import type { Expression } from '../syntax/tree.ts';
import { type Atom, type AtomFormula, atomsOf, type Formula, type Formulas, isAction, type Placed } from './formula.ts';
import type { Grounder } from './grounder.ts';

export interface Definition extends Placed {
  readonly atom: Atom;
}

export interface Constraint extends Placed {
  /** The instance's number that may have made it false. */
  readonly suspect?: Placed['span'];
}

export interface Dynamics {
  /** The state fluents, and then the intermediate fluents that are kept, each after those that it reads. */
  readonly variables: readonly Definition[];
  readonly sensors: readonly Definition[];
  readonly reward: Placed;
  readonly constraints: readonly Constraint[];
  /** Where it holds, the run has ended: nothing changes, and nothing is earned. */
  readonly ended: Formula;
}

export function groundDynamics(grounder: Grounder, terminations: readonly Expression[]): Dynamics {
  const { formulas, instance } = grounder;
  const { block } = instance.domain;
  const define = (atom: Atom): Definition => ({ atom, ...grounder.definitionOf(atom) });
  const states = grounder.atomsIn('state-fluent').map(define);
  const sensors = grounder.atomsIn('observ-fluent').map(define);
  const reward = grounder.closed(block.reward!, 'the reward');
  const constraints = block.constraints.map((constraint) => grounder.closed(constraint, 'this constraint'));
  const endings = terminations.map((condition) => grounder.closed(condition, 'this condition of termination'));
  const intermediates = intermediatesOf(states, [...sensors, reward, ...constraints, ...endings], define, formulas);

  const writeOutAll = writingOut(intermediates, () => false, formulas);
  const conditions = (given: readonly Constraint[], mayReadAction: boolean): Constraint[] =>
    given.map((condition) => checkedCondition(writeOutAll(condition), mayReadAction, formulas));
  const ended = formulas.operation(
    '|',
    conditions(endings, false).map(({ formula }) => formula),
  );
  const unlessEnded = <Item extends Placed>(item: Item, instead: Formula): Item => ({
    ...item,
    formula: formulas.ifThenElse(ended, instead, item.formula),
  });

  const kept = keptOf(intermediates, sensors, [...states, ...sensors, reward], formulas);
  const writeOut = writingOut(intermediates, ({ atom }) => kept.has(atom), formulas);
  return {
    variables: [
      ...states.map((state) => unlessEnded(writeOut(state), formulas.atom(state.atom, false))),
      ...intermediates.filter(({ atom }) => kept.has(atom)).map(writeOut),
    ],
    sensors: sensors.map(writeOut),
    reward: unlessEnded(writeOut(reward), formulas.constant(0)),
    constraints: conditions(constraints, true),
    ended,
  };
}

/** The intermediate fluents that are read, each after those that it reads. A cycle within one step is refused. */
function intermediatesOf(
  states: readonly Definition[],
  others: readonly Placed[],
  define: (atom: Atom) => Definition,
  { work }: Formulas,
): Definition[] {
  const definitions = new Map(states.map((state) => [state.atom, state]));
  const reads = new Map<Placed, Definition[]>();
  const readBy = (reader: Placed): Definition[] =>
    lookUpOrMake(reads, reader, () =>
      atomsOf(reader.formula, work).flatMap(({ atom, isNext }) =>
        isNext ? lookUpOrMake(definitions, atom, () => define(atom)) : [],
      ),
    );
  const finished: Placed[] = [];
  const cycle = findCycle<Placed>([...states, ...others], readBy, (reader) => finished.push(reader));
  if (cycle !== null) {
    refuse(
      'cycle',
      `Within one step, ${describeCycle(
        cycle.map(({ subject }) => subject),
        'reads',
      )}.`,
      cycle[0].span,
    );
  }
  return finished.filter(
    (reader): reader is Definition => 'atom' in reader && isIntermediate((reader as Definition).atom.fluent),
  );
}

/** A function that replaces intermediate fluents by their definitions. `isKept` sees each with its own written out. */
function writingOut(
  intermediates: readonly Definition[],
  isKept: (definition: Definition) => boolean,
  formulas: Formulas,
): <Item extends Placed>(item: Item) => Item {
  const replacements = new Map<Atom, Formula>();
  const substitute = formulas.substitution((formula) => replacements.get(formula.atom) ?? formula);
  const writeOut = <Item extends Placed>(item: Item): Item => {
    formulas.work.place = item;
    return { ...item, formula: substitute(item.formula) };
  };
  for (const definition of intermediates) {
    const written = writeOut(definition);
    if (!isKept(written)) replacements.set(written.atom, written.formula);
  }
  return writeOut;
}

function keptOf(
  intermediates: readonly Definition[],
  sensors: readonly Definition[],
  readers: readonly Placed[],
  formulas: Formulas,
): Set<Atom> {
  const read = ({ formula }: Placed): AtomFormula[] => atomsOf(formula, formulas.work);
  const ofEarlierState = new Set<Atom>();
  for (const definition of intermediates) {
    const isEarlier = (atom: AtomFormula): boolean => (atom.isNext ? ofEarlierState.has(atom.atom) : !isAction(atom));
    if (read(definition).some(isEarlier)) ofEarlierState.add(definition.atom);
  }
  const sensed = sensors.flatMap(read).map(({ atom }) => atom);
  const kept = new Set(sensed.filter((atom) => ofEarlierState.has(atom)));

  const candidates: Definition[] = [];
  const isCandidate = (written: Definition): boolean =>
    (kept.has(written.atom) || written.formula.isRandom) && candidates.push(written) > 0;
  const writeOut = writingOut(intermediates, isCandidate, formulas);
  const mentions = new Map<Formula, number>();
  const mention = (formula: Formula): void => {
    const count = mentions.get(formula) ?? 0;
    mentions.set(formula, count + 1);
    if (count < 2) formula.operands.forEach(mention);
  };
  for (const reader of readers) mention(writeOut(reader).formula);
  for (const { atom, formula } of candidates.toReversed()) {
    const count = mentions.get(formulas.atom(atom, true)) ?? 0;
    if (count > 0) mention(formula);
    if (count > 1) kept.add(atom);
  }
  return kept;
}

function checkedCondition(condition: Constraint, mayReadAction: boolean, { work }: Formulas): Constraint {
  const { formula, subject, span } = condition;
  const wrong = atomsOf(formula, work).find((atom) => atom.isNext || (isAction(atom) && !mayReadAction));
  if (wrong === undefined && !formula.isRandom) return condition;
  const cause =
    wrong === undefined ? 'is random' : `reads the ${wrong.isNext ? 'next value of' : 'action'} ${wrong.atom.name}`;
  return refuse('unsupported', `The state must settle ${subject}, but it ${cause}.`, span);
}
