// SPUDD, as Symbolic Perseus and rddlsim write it. With no observations block the file is an MDP, and every variable
// is visible.

import type { Action } from '../../model/model.ts';
import type { Overrides, Reading } from '../../model/problem.ts';
import type { Table } from '../../model/table.ts';
import { LIMITS } from '../../support/limits.ts';
import { plainProblem, settleTiming, uniformStart, withoutZeros } from '../reading/assemble.ts';
import type { Axis } from '../reading/axis.ts';
import { reportCycle } from '../reading/dependencies.ts';
import { diagramContext } from '../reading/expression.ts';
import { collectReading, refuseSize } from '../reading/findings.ts';
import { parseSpudd, type SpuddAction, type SpuddFile } from './parse.ts';
import { conditionalOf, initialNetwork, rewardTerms, type SpuddContext } from './tables.ts';

export function readSpudd(text: string, overrides: Overrides = {}): Reading {
  return collectReading(text, (findings) => {
    const file = parseSpudd(text, findings);
    if (findings.errorCount > 0) return null;
    const { current, init, discount, horizon, keyword: span } = file;
    const timing = settleTiming({ discount, horizon, example: '"discount 0.95"', span }, overrides, findings);
    if (file.actions.size === 0) findings.error('empty-list', 'The file has no action.', span);

    const context = {
      ...diagramContext(text, [...file.axes.values()], findings),
      conditionals: new Map(),
      terms: new Map(),
    };
    const isUniform = init === undefined || overrides.initial === 'uniform';
    const initial = isUniform ? uniformStart(current) : findings.attempt(() => initialNetwork(init, current, context));
    const shared = findings.attempt(() => rewardTerms(file.reward, 1, context)) ?? [];
    const declared = [...file.actions.values()];
    refuseSize('reward terms over all actions', shared.length * declared.length, LIMITS.tables, file.reward ?? span);
    const actions = declared.map((action) => actionOf(action, file, shared, context));
    if (initial === undefined) return null;

    const signals = file.observations ?? [];
    const states = current.map(({ name, values }) => ({ name, values, visible: file.observations === null }));
    const observations = signals.map(({ name, values }) => ({ name: name.slice(0, -1), values }));
    return plainProblem(
      { ...timing, objective: 'reward', states, observations, initial, actions },
      { model: span, states: current, observations: signals, actions: declared.map(({ name }) => ({ span: name })) },
    );
  });
}

function actionOf(
  action: SpuddAction,
  file: SpuddFile,
  shared: readonly Table<number>[],
  context: SpuddContext,
): Action {
  const { findings } = context;
  const tableFor = (axis: Axis): Action['transitions'][number] =>
    findings.attempt(() => conditionalOf(action, axis, context)) ?? null;
  const transitions = file.next.map(tableFor);
  const sensors = (file.observations ?? []).map(tableFor);
  reportCycle(
    transitions,
    file.next,
    `In action ${action.name.text}`,
    findings,
    (axis) => action.tables.get(axis)!.label,
  );
  const costs = findings.attempt(() => rewardTerms(action.cost, -1, context)) ?? [];
  return { name: action.name.text, stages: null, transitions, sensors, rewards: withoutZeros([...shared, ...costs]) };
}
