import { type Action, type Conditional, uniformOver } from '../../model/model.ts';
import { variablesRead } from '../../model/network.ts';
import { currentSlot, nextSlot, type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import { constantTable } from '../../model/table.ts';
import { describeCycle, findCycle } from '../../support/cycles.ts';
import { LIMITS } from '../../support/limits.ts';
import { grouped } from '../../support/words.ts';
import { declarationsOf } from '../check/names.ts';
import { LimitError } from '../findings.ts';
import type * as ast from '../generated/ast.ts';
import type { Scalar } from '../syntax/rows.ts';
import { nameSpan, spanOf } from '../syntax/spans.ts';
import { availabilityOf } from './availability.ts';
import { createSharing, type Effects, type Line, lowerBlocks } from './block.ts';
import { turnsOf } from './constants.ts';
import { type Domain, type Lowering, type Scope, slotName } from './context.ts';
import { memberName } from './variables.ts';

export interface DeclaredAction {
  readonly action: Action;
  readonly declaration: ast.Action;
}

function blocksOf(source: ast.Source, kind: ast.Network['kind']): ast.Block[] {
  return declarationsOf(source, 'Network').flatMap((network) => (network.kind === kind ? [network.body] : []));
}

export function lowerInitial(lowering: Lowering, source: ast.Source, isUniform: boolean): Conditional[] {
  const { lines } = lowerBlocks(lowering, blocksOf(source, 'initial'), null, createSharing());
  checkAcyclic(lowering, lines.keys(), (slot) => lines.get(slot), 'the initial belief');
  const uniforms = new Map<Domain, Conditional>();
  return lowering.states.map(({ index, domain }) => {
    const given = isUniform ? null : lines.get(currentSlot(index))?.conditional;
    if (!given && !uniforms.has(domain)) uniforms.set(domain, constantTable(uniformOver(domain.values.length)));
    return given ?? uniforms.get(domain)!;
  });
}

export function lowerActions(lowering: Lowering, source: ast.Source): DeclaredAction[] {
  const share = createSharing();
  const defaults = lowerBlocks(lowering, blocksOf(source, 'default'), null, share);
  // A cycle among the defaults is harmless in an action that replaces one of its lines.
  const defaultCycle = cycleFrom(lowering, defaults.lines.keys(), (slot) => defaults.lines.get(slot));
  const nothing = {
    transitions: lowering.states.map(() => null),
    sensors: lowering.observations.map(() => null),
    rewards: [],
  };
  const common = withEffects(nothing, defaults);
  const entries = common.transitions.length + common.sensors.length + common.rewards.length;
  return instancesOf(lowering, source, entries).map(({ declaration, scope, name }) =>
    lowering.work.at(declaration, () => {
      const availability = availabilityOf(lowering, declaration, scope);
      const own = lowerBlocks(lowering, [declaration.body], scope, share, availability.when);
      const starts = [...own.lines.keys(), ...(defaultCycle === null ? [] : defaults.lines.keys())];
      checkAcyclic(lowering, starts, (slot) => own.lines.get(slot) ?? defaults.lines.get(slot), name);
      const action = { name, ...availability, ...withEffects(common, own) };
      return { action, declaration };
    }),
  );
}

interface Instance {
  readonly declaration: ast.Action;
  readonly scope: Scope;
  readonly name: string;
}

function instancesOf(lowering: Lowering, source: ast.Source, entriesEach: number): Instance[] {
  const instances = new Map<string, Instance>();
  for (const declaration of declarationsOf(source, 'Action')) {
    for (const scope of turnsOf(lowering, null, declaration.loop)) {
      const indices: Scalar[] = [];
      for (let at = scope; at !== null; at = at.outer) if ('value' in at) indices.unshift(at.value);
      const name = memberName(declaration.name, indices);
      if (instances.has(name)) lowering.issues.add('duplicate', nameSpan(declaration), `${name} is already declared.`);
      instances.set(name, { declaration, scope, name });
      if (instances.size > LIMITS.actions) {
        throw new LimitError(
          `The model passes the limit of ${grouped(LIMITS.actions)} actions here.`,
          nameSpan(declaration),
        );
      }
    }
    if (instances.size * entriesEach > LIMITS.actionEntries) {
      const message = `${instances.size} actions, each with ${entriesEach} variables and reward terms, pass the limit of ${grouped(LIMITS.actionEntries)} in all.`;
      throw new LimitError(message, nameSpan(declaration));
    }
  }
  return [...instances.values()];
}

type Tables = Pick<Action, 'transitions' | 'sensors' | 'rewards'>;

function withEffects(base: Tables, { lines, rewards }: Effects): Tables {
  const [transitions, sensors] = [base.transitions.slice(), base.sensors.slice()];
  for (const [slot, { conditional }] of lines)
    (slotKind(slot) === 'next' ? transitions : sensors)[slotVariable(slot)] = conditional;
  return { transitions, sensors, rewards: base.rewards.concat(rewards) };
}

function cycleFrom(
  lowering: Lowering,
  starts: Iterable<Slot>,
  lineAt: (slot: Slot) => Line | undefined,
): Slot[] | null {
  return findCycle(starts, (slot) => {
    const kind = slotKind(slot);
    const parents = variablesRead(lineAt(slot)?.conditional ?? null, kind);
    lowering.work.spend(1 + parents.length);
    return parents.map(kind === 'next' ? nextSlot : currentSlot);
  });
}

function checkAcyclic(
  lowering: Lowering,
  starts: Iterable<Slot>,
  lineAt: (slot: Slot) => Line | undefined,
  owner: string,
): void {
  const cycle = cycleFrom(lowering, starts, lineAt);
  if (cycle === null) return;
  const story = describeCycle(
    cycle.map((slot) => slotName(lowering, slot)),
    'reads',
  );
  const advice = slotKind(cycle[0]) === 'next' ? ' Without a prime, a name reads the value before the action.' : '';
  lowering.issues.add(
    'cycle',
    spanOf(lineAt(cycle[0])!.assignment.target),
    `There is a cycle in ${owner}: ${story}.${advice}`,
  );
}
