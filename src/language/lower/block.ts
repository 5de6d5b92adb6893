import { persists } from '../../model/conditional.ts';
import { type Action, certainly, type Conditional, type Distribution, distributionKey } from '../../model/model.ts';
import { slotKind, type Slot } from '../../model/slot.ts';
import type { Table } from '../../model/table.ts';
import { LIMITS } from '../../support/limits.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { lineOf } from '../check/names.ts';
import type * as ast from '../generated/ast.ts';
import { propertySpan, spanOf, textOf } from '../syntax/spans.ts';
import { STEPS } from '../work.ts';
import { settle, turnsOf } from './constants.ts';
import { isObservation, type Lowering, type Member, type Scope, slotName } from './context.ts';
import { distributionFor } from './distributions.ts';
import { evaluate } from './evaluate.ts';
import { finish, siteFor } from './line.ts';
import type { Operand } from './random-numbers.ts';
import { negated, termsOf } from './rewards.ts';
import { Fault } from './values.ts';
import { declarationOf, memberOf, primeFault, slotOf } from './variables.ts';

export interface Line {
  readonly assignment: ast.Assignment;
  /** Null if it has an error, or if it says that the variable persists. */
  readonly conditional: Conditional | null;
}

/** What a block says, with its loops unrolled. */
export interface Effects {
  /** By the slot that each gives a value. */
  readonly lines: Map<Slot, Line>;
  readonly rewards: Table<number>[];
}

/** Gives the first of all equal tables, so that actions share them. */
type Sharing = (conditional: Conditional) => Conditional;

export function createSharing(): Sharing {
  const known = new Map<string, Conditional>();
  return (conditional) => {
    const nodes = conditional.nodes.map(({ slot, children }) => `${slot}:${children.join()}`);
    const key = `${nodes.join(';')}/${conditional.leaves.map(distributionKey).join(';')}`;
    return lookUpOrMake(known, key, () => conditional);
  };
}

export function lowerBlocks(
  lowering: Lowering,
  blocks: readonly ast.Block[],
  scope: Scope,
  share: Sharing,
  when?: Action['when'],
): Effects {
  const effects: Effects = { lines: new Map(), rewards: [] };
  const visit = ({ statements }: ast.Block, scope: Scope, isInitial: boolean): void => {
    for (const statement of statements) {
      lowering.work.at(statement, () => {
        if (statement.$type === 'For') {
          for (const turn of turnsOf(lowering, scope, statement.loop)) visit(statement.body, turn, isInitial);
        } else if (statement.$type === 'Assignment')
          assign(lowering, effects, { statement, scope, isInitial, when }, share);
        else if (!isInitial) addPayoff(lowering, effects, statement, scope, when);
        else
          lowering.issues.add(
            'type',
            propertySpan(statement, 'kind'),
            `A ${statement.kind} belongs in an action or in default.`,
          );
      });
    }
  };
  for (const block of blocks) visit(block, scope, (block.$container as Partial<ast.Network>).kind === 'initial');
  return effects;
}

function addPayoff(
  lowering: Lowering,
  { rewards }: Effects,
  { kind, value }: ast.Payoff,
  scope: Scope,
  when: Action['when'],
): void {
  const site = siteFor(lowering, 'reward', scope);
  const terms = termsOf(site, value);
  for (const term of kind === 'cost' ? negated(site, terms) : terms) {
    const table = finish<number>(site, term, value, when && { when, standIn: 0 });
    if (table?.leaves.some((leaf) => Math.abs(leaf) > LIMITS.reward)) {
      lowering.issues.add('limit', spanOf(value), `This ${kind} passes the limit of ${LIMITS.reward} in size.`);
    } else if (table?.leaves.some((leaf) => leaf !== 0)) rewards.push(table);
  }
}

interface Turn {
  readonly statement: ast.Assignment;
  readonly scope: Scope;
  readonly isInitial: boolean;
  readonly when: Action['when'];
}

function assign(lowering: Lowering, { lines }: Effects, turn: Turn, share: Sharing): void {
  const { statement, scope, isInitial } = turn;
  const { target } = statement;
  const member = settle(lowering, scope, (site) => refuseTarget(lowering, target, isInitial) ?? memberOf(site, target));
  if (member === null) return;
  const slot = slotOf(member, !isInitial);
  const earlier = lines.get(slot)?.assignment;
  if (earlier !== undefined) {
    const where = earlier === statement ? 'an earlier turn of the loop' : `line ${lineOf(earlier)}`;
    const message = `${slotName(lowering, slot)} is assigned twice: it already has a value from ${where}.`;
    return lowering.issues.add('assigned-twice', spanOf(target), message);
  }
  const conditional = conditionalOf(lowering, member, turn);
  const isKept = conditional !== null && !(slotKind(slot) === 'next' && persists(conditional, member.index));
  lines.set(slot, { assignment: statement, conditional: isKept ? share(conditional) : null });
}

function refuseTarget(lowering: Lowering, target: ast.Reference, isInitial: boolean): Fault | null {
  const { name, primed } = target;
  if (isObservation(declarationOf(lowering, target))) {
    const message = `${name} is an observation, which only an action can give a value.`;
    if (isInitial) return new Fault('type', spanOf(target), () => message);
    return primed ? primeFault(target, `${name} is an observation, so it takes no prime.`) : null;
  }
  if (primed !== isInitial) return null;
  if (isInitial)
    return primeFault(target, `The initial belief comes before any action, so ${name} takes no prime there.`);
  return primeFault(target, `An action gives the next value of a state variable. Prime it: ${textOf(target)}'.`);
}

function conditionalOf(
  lowering: Lowering,
  member: Member,
  { statement, scope, isInitial, when }: Turn,
): Conditional | null {
  const afterAction = isObservation(member.declaration) ? 'sensor' : 'transition';
  const site = siteFor(lowering, isInitial ? 'initial' : afterAction, scope);
  const known = new Map<string, Distribution>();
  const first = (distribution: Distribution): Distribution =>
    lookUpOrMake(known, distributionKey(distribution), () => distribution);
  const diagram = site.diagrams.map(evaluate(site, statement.value), (value: Operand) => {
    const distribution = distributionFor(site, member, value, statement.value);
    if (distribution instanceof Fault) return distribution;
    lowering.work.spend(STEPS.distribution + STEPS.probability * distribution.values.length);
    return first(distribution);
  });
  return finish<Distribution>(site, diagram, statement.value, when && { when, standIn: first(certainly(0)) });
}
