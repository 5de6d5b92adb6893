// Cassandra's .pomdp format. The model has one state variable and one observation variable; an MDP, which has no
// "observations:" line, has a visible state variable instead.

import type { Conditional } from '../../model/model.ts';
import type { Overrides, Reading } from '../../model/problem.ts';
import { constantTable, mapLeaves } from '../../model/table.ts';
import {
  plainProblem,
  settleTiming,
  splitByAction,
  uniformStart,
  unlessPersistent,
  unlessUniform,
  withoutZeros,
} from '../reading/assemble.ts';
import { conditionalFromEntries, type TableContext } from '../reading/entry-tables.ts';
import { collectReading, FILE_START, type Findings } from '../reading/findings.ts';
import { cellBudget } from '../reading/overlay.ts';
import { judgeRow, reportRow, RowPool, sparseRow } from '../reading/rows.ts';
import { fieldsOf } from './entries.ts';
import type { Axes } from './header.ts';
import { type CassandraFile, parseCassandra } from './parse.ts';
import { rewardsByAction } from './rewards.ts';

export function readCassandra(text: string, overrides: Overrides = {}): Reading {
  return collectReading(text, (findings) => {
    const file = parseCassandra(text, findings);
    const isParsed = findings.errorCount === 0;
    const span = file.keywords.values().next().value ?? FILE_START;
    const isDiscountBroken = file.keywords.has('discount') && file.header.discount === undefined;
    const discount = isDiscountBroken ? { value: 0, span } : file.header.discount;
    const timing = settleTiming({ discount, example: '"discount: 0.95"', span }, overrides, findings);
    reportMissingLines(file, findings);
    // With statements skipped, the rows that they would have filled are no news.
    if (!isParsed || file.axes === null) return null;

    const { axes } = file;
    const { action, state, observation } = axes;
    const context = { text, findings, spend: cellBudget(text) };
    const initial = overrides.initial === 'uniform' ? uniformStart([state]) : startOf(file, axes, findings);
    const transitions = conditionalsByAction('T', file, axes, context);
    const sensors = observation && conditionalsByAction('O', file, axes, context);
    if (findings.errorCount > 0) return null;

    if (file.entries.R.length === 0)
      findings.warn('no-reward', 'The file has no "R:" entry, so every reward is 0.', span);
    const objective = file.header.values!;
    const rewards = rewardsByAction(file.entries.R, axes, { transitions, sensors }, context);
    const actions = action.values.map((name, index) => ({
      name,
      stages: null,
      transitions: [unlessPersistent(transitions[index], 0, state.values.length)],
      sensors: sensors ? [unlessUniform(sensors[index], observation.values.length)] : [],
      rewards: withoutZeros([objective === 'cost' ? mapLeaves(rewards[index], (cost) => 0 - cost) : rewards[index]]),
    }));
    const states = [{ name: 'State', values: state.values, visible: observation === null }];
    const observations = observation ? [{ name: 'Observation', values: observation.values }] : [];
    return plainProblem(
      { ...timing, objective, states, observations, initial, actions },
      {
        model: span,
        states: [state],
        observations: observation ? [observation] : [],
        actions: action.spans.map((name) => ({ span: name })),
      },
    );
  });
}

const REQUIRED_LINES = {
  values: '"values: reward" or "values: cost"',
  states: '"states:" with their count or their names',
  actions: '"actions:" with their count or their names',
};

function reportMissingLines({ keywords }: CassandraFile, findings: Findings): void {
  const span = keywords.values().next().value ?? FILE_START;
  for (const [name, line] of Object.entries(REQUIRED_LINES)) {
    if (!keywords.has(name)) findings.error('missing-header', `The file has no "${name}:" line. Add ${line}.`, span);
  }
}

function startOf({ start }: CassandraFile, { state }: Axes, findings: Findings): Conditional[] {
  if (start === null) return uniformStart([state]);
  const row = sparseRow(state.values.length, (value) => start.weights[value]);
  if (judgeRow(row) !== 'one') reportRow(findings, row, state, 'The start probabilities', start.span);
  const pool = new RowPool();
  return [constantTable(pool.leaves[pool.add(row)])];
}

/** Empty after an error. */
function conditionalsByAction(name: 'T' | 'O', file: CassandraFile, axes: Axes, context: TableContext): Conditional[] {
  const [action, state, variable] = fieldsOf(name, axes);
  const entries = file.entries[name];
  const table = conditionalFromEntries(
    {
      subject: name === 'T' ? 'transition probabilities (T)' : 'observation probabilities (O)',
      parents: [action, state],
      variable,
      entries,
      spanOfMissing: ([actions, states]) => {
        const related =
          states &&
          !context.findings.isFull('missing-row') &&
          entries.findLast(({ pattern }) => pattern[0] < 0 || pattern[0] === actions?.[0]);
        return related || action.spans[actions?.[0] ?? 0];
      },
    },
    context,
  );
  return context.findings.errorCount > 0 ? [] : splitByAction(table, [action], context.spend);
}
