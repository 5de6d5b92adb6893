// POMDPX, the XML format of SARSOP, with table and diagram parameters.

import type { Action, Conditional } from '../../model/model.ts';
import type { Overrides, Reading } from '../../model/problem.ts';
import {
  plainProblem,
  settleTiming,
  splitByAction,
  type Stated,
  uniformStart,
  unlessPersistent,
  unlessUniform,
  withoutZeros,
} from '../reading/assemble.ts';
import { reportCycle } from '../reading/dependencies.ts';
import { diagramContext } from '../reading/expression.ts';
import { collectReading, type Findings } from '../reading/findings.ts';
import { parseNumber } from '../reading/numbers.ts';
import { cellBudget } from '../reading/overlay.ts';
import { excuseForeign } from './foreign.ts';
import type { PomdpxContext } from './functions.ts';
import { INITIAL, readRewards, readSection, SENSORS, TRANSITIONS } from './sections.ts';
import { jointActions, readVariables, stateVariables } from './variables.ts';
import { childrenOf, type Element, onlyWord, optional, parseDocument, required, tagOf } from './xml.ts';

const TERMINAL_REWARD = 'TerminalStateRewardFunction';
const SECTIONS = [
  'Description',
  'Discount',
  'Variable',
  INITIAL.name,
  TRANSITIONS.name,
  SENSORS.name,
  'RewardFunction',
  TERMINAL_REWARD,
];

export function readPomdpx(text: string, overrides: Overrides = {}): Reading {
  return collectReading(text, (findings) => {
    const root = parseDocument(text, 'pomdpx');
    const sections = childrenOf(root, SECTIONS, findings, excuseForeign);
    if (findings.errorCount > 0) return null;
    const variables = readVariables(required(sections, 'Variable', root), text, findings);
    if (findings.errorCount > 0) return null;
    const span = tagOf(root);
    const discount = readDiscount(sections, findings);
    const timing = settleTiming({ discount, example: '<Discount>0.95</Discount>', span }, overrides, findings);
    const terminal = optional(sections, TERMINAL_REWARD);
    if (terminal !== undefined) {
      findings.error(
        'unsupported',
        `<${TERMINAL_REWARD}> is SARSOP's own addition to POMDPX, and is not supported. State these rewards in <RewardFunction>.`,
        tagOf(terminal),
      );
    }

    const diagrams = diagramContext(text, [...variables.axes.values()], findings);
    const context = { ...diagrams, text, spend: cellBudget(text), variables };
    const initial =
      overrides.initial === 'uniform' ? uniformStart(variables.current) : readInitial(sections, root, context);
    const declared = jointActions(variables);
    const actions = readActions(
      sections,
      root,
      declared.map(({ name }) => name),
      context,
    );
    const observations = variables.observations.map(({ name, values }) => ({ name, values }));
    return plainProblem(
      { ...timing, objective: 'reward', states: stateVariables(variables), observations, initial, actions },
      { model: span, states: variables.current, observations: variables.observations, actions: declared },
    );
  });
}

function readDiscount(sections: readonly Element[], findings: Findings): Stated | undefined {
  const [element, ...repeats] = sections.filter(({ name }) => name === 'Discount');
  for (const repeat of repeats)
    findings.warn('repeated', '<Discount> was already given. Only the first is read, as in SARSOP.', tagOf(repeat));
  if (element === undefined) return undefined;
  const stated = findings.attempt(() => {
    const word = onlyWord(element, 'one number');
    return { value: parseNumber(word.text, word), span: word };
  });
  return stated ?? { value: 0, span: tagOf(element) };
}

function readInitial(sections: readonly Element[], root: Element, context: PomdpxContext): Conditional[] {
  const { findings, variables } = context;
  const element = optional(sections, INITIAL.name);
  if (element === undefined && variables.visible.every(Boolean)) {
    findings.warn(
      'start',
      `There is no <${INITIAL.name}>, so every state is taken to be equally likely at the start.`,
      tagOf(root),
    );
    return uniformStart(variables.current);
  }
  const initial = readSection(element, INITIAL, variables.current, context);
  reportCycle(initial, variables.current, `In <${INITIAL.name}>`, findings);
  return initial;
}

function readActions(
  sections: readonly Element[],
  root: Element,
  names: readonly string[],
  context: PomdpxContext,
): Action[] {
  const { variables, findings, spend } = context;
  const { next, observations } = variables;
  const byAction = (table: Conditional): Conditional[] => splitByAction(table, variables.actions, spend);
  const transitions = readSection(optional(sections, TRANSITIONS.name), TRANSITIONS, next, context).map(byAction);
  const sensors = readSection(optional(sections, SENSORS.name), SENSORS, observations, context).map(byAction);
  const rewards = readRewards(optional(sections, 'RewardFunction'), context);
  if (findings.errorCount > 0) return [];
  if (rewards.length === 0)
    findings.warn('no-reward', 'The file has no reward function, so every reward is 0.', tagOf(root));
  return names.map((name, index) => {
    const action = {
      name,
      stages: null,
      transitions: transitions.map((tables, at) => unlessPersistent(tables[index], at, next[at].values.length)),
      sensors: sensors.map((tables, at) => unlessUniform(tables[index], observations[at].values.length)),
      rewards: withoutZeros(rewards.map((tables) => tables[index])),
    };
    reportCycle(action.transitions, next, `In action ${name}`, findings);
    return action;
  });
}
