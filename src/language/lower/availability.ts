// Where and when each action may be taken, and the check that the agent always has one.

import type { Diagram } from '../../model/diagram-store.ts';
import { type Action, isAllowed, type StageRange } from '../../model/model.ts';
import { counted, listed } from '../../support/words.ts';
import type * as ast from '../generated/ast.ts';
import { spanOf } from '../syntax/spans.ts';
import { settle, wholeNumberAt } from './constants.ts';
import type { Lowering, Scope } from './context.ts';
import type { DeclaredAction } from './dynamics.ts';
import { evaluate } from './evaluate.ts';
import { conditionFinder, finish, siteFor } from './line.ts';
import type { Timing } from './settings.ts';
import { type Diagrams, joinAll } from './values.ts';

export function availabilityOf(
  lowering: Lowering,
  declaration: ast.Action,
  scope: Scope,
): Pick<Action, 'stages' | 'when'> {
  const stages = stagesOf(lowering, declaration, scope);
  const { condition } = declaration;
  if (condition === undefined) return { stages };
  const site = siteFor(lowering, 'condition', scope);
  const when = finish<boolean>(site, evaluate(site, condition), condition);
  return when?.leaves.includes(false) ? { stages, when } : { stages };
}

function stagesOf(lowering: Lowering, { stages }: ast.Action, scope: Scope): StageRange[] | null {
  if (stages.length === 0) return null;
  return stages.flatMap((range) => {
    const [from, to] = [range.from, range.to ?? range.from].map((end) =>
      settle(lowering, scope, (site) => wholeNumberAt(site, end)),
    );
    if (from === null || to === null || from > to) return [];
    if (from < 1)
      lowering.issues.add('stage', spanOf(range), `Stages to go count down to 1, so there is no stage ${from}.`);
    return [{ from, to }];
  });
}

export function checkAvailability(lowering: Lowering, actions: readonly DeclaredAction[], timing: Timing): void {
  checkStages(lowering, actions, timing);
  if (!lowering.issues.hasErrors) checkConditions(lowering, actions, timing.horizon);
}

function checkStages({ issues }: Lowering, actions: readonly DeclaredAction[], timing: Timing): void {
  const { horizon, horizonSpan, isOverridden } = timing;
  for (const { action, declaration } of actions) {
    if (action.stages === null) continue;
    const span = { start: spanOf(declaration.stages[0]).start, end: spanOf(declaration.stages.at(-1)!).end };
    if (horizon === null) {
      issues.add(
        'stage',
        span,
        `An infinite horizon has no last stage to count from, so ${declaration.name} cannot have "at". Give a horizon, or remove it.`,
      );
    } else if (!isOverridden && !action.stages.some(({ from }) => from <= horizon)) {
      issues.add(
        'unused-action',
        span,
        `${action.name} is never allowed: the stages to go run from ${horizon} down to 1.`,
      );
    }
  }
  if (horizon === null || actions.some(({ action }) => action.stages === null)) return;
  const gaps: string[] = [];
  let next = 1;
  const ranges = actions.flatMap(({ action }) => action.stages!).filter(({ from }) => from <= horizon);
  for (const { from, to } of [...ranges.sort((a, b) => a.from - b.from), { from: horizon + 1, to: Infinity }]) {
    if (from > next) gaps.push(from - 1 === next ? `${next}` : `${next}..${from - 1}`);
    next = Math.max(next, to + 1);
  }
  const noun = gaps.join() === '1' ? 'stage' : 'stages';
  if (gaps.length > 0)
    issues.add('no-action', horizonSpan, `No action is allowed with ${listed(gaps, 'or')} ${noun} to go.`);
}

function checkConditions(lowering: Lowering, actions: readonly DeclaredAction[], horizon: number | null): void {
  const { issues, work } = lowering;
  const conditional = actions.filter(({ action }) => action.when !== undefined);
  for (const { action, declaration } of conditional) {
    if (action.when!.leaves.includes(true)) continue;
    const message = `${action.name} is never allowed: its condition is false whatever the agent sees.`;
    issues.add('unused-action', spanOf(declaration.condition!), message);
  }
  if (conditional.length === 0) return;
  const { diagrams } = siteFor(lowering, 'condition', null);
  const stages = turningPoints(actions, horizon);
  for (const stagesToGo of stages) {
    work.spend(actions.length);
    const allowed = actions.filter(({ action }) => isAllowed(action, stagesToGo));
    if (allowed.some(({ action }) => action.when === undefined)) continue;
    const condition = allowed[0].declaration.condition!;
    const any = work.at(condition, () => diagrams.toTable<boolean>(anyCondition(diagrams, allowed)));
    if (!any.leaves.includes(false)) continue;
    const tests = conditionFinder(lowering, any)(any.leaves.indexOf(false));
    const stage = stages.length > 1 ? ` with ${counted(stagesToGo!, 'stage')} to go` : '';
    return issues.add(
      'no-action',
      spanOf(condition),
      `No action is allowed${stage}${tests.length > 0 ? ` when ${listed(tests)}` : ''}. ` +
        'The agent must act whatever it sees. Widen a condition, or add an action such as: action Wait {}',
    );
  }
}

/** One stage of each run of stages in which `at` allows the same actions. */
function turningPoints(actions: readonly DeclaredAction[], horizon: number | null): (number | null)[] {
  if (horizon === null) return [null];
  const ends = actions.flatMap(({ action }) => action.stages ?? []).flatMap(({ from, to }) => [from, to + 1]);
  return [...new Set([1, ...ends])].filter((stagesToGo) => stagesToGo <= horizon).sort((a, b) => a - b);
}

function anyCondition(diagrams: Diagrams, actions: readonly DeclaredAction[]): Diagram {
  return joinAll(
    actions.map(({ action }) => diagrams.fromTable(action.when!)),
    (left, right) => diagrams.combine(left, right, (a: boolean, b: boolean) => a || b),
  );
}
