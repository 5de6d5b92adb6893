import { certainly, type Model } from '../../model/model.ts';
import { currentSlot, nextSlot, observationSlot, slotKind } from '../../model/slot.ts';
import { constantTable, slotsOf } from '../../model/table.ts';
import { isStaged, withClock } from '../writing/clock.ts';
import { penaltyNotes, withPenalties } from '../writing/conditions.ts';
import { findArc, mergeVariables } from '../writing/merge.ts';
import { decimalText, Lines, type Written } from '../writing/output.ts';
import { plainName, plainNames, renamingNotes } from '../writing/plain-names.ts';
import { rareEventNotes } from '../writing/rare-events.ts';
import { type Printer, printConditional, printReward, rewardGroups } from './write-tables.ts';

export function writePomdpx(original: Model): Written {
  const notes: string[] = [];
  const model = expressible(original, notes);
  const printer = namesFor(model, notes);
  const { lines, slots, action } = printer;
  const groups = rewardGroups(model);
  const rewardName = (group: number): string => (groups.length === 1 ? 'reward' : `reward${group + 1}`);
  const section = (name: string, print: () => void): void => {
    lines.add(`  <${name}>`);
    print();
    lines.add(`  </${name}>`);
  };
  const declare = (tag: string, attributes: string, values: readonly string[]): void =>
    lines.add(`    <${tag} ${attributes}>\n      <ValueEnum>${values.join(' ')}</ValueEnum>\n    </${tag}>`);

  // SARSOP takes a file for XML only if these are its first bytes.
  lines.add('<?xml version="1.0" encoding="UTF-8"?>');
  lines.add(
    `<pomdpx version="1.0" id="${plainName(model.name, 'Model')}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="pomdpx.xsd">`,
  );
  lines.add(`  <Description>${[plainName(model.name, 'Model'), ...notes].map(escaped).join('\n    ')}</Description>`);
  lines.add(`  <Discount>${decimalText(model.discount)}</Discount>`);
  section('Variable', () => {
    model.states.forEach(({ visible }, variable) => {
      const [before, after] = [slots.get(currentSlot(variable))!, slots.get(nextSlot(variable))!];
      declare('StateVar', `vnamePrev="${before.name}" vnameCurr="${after.name}" fullyObs="${visible}"`, before.values);
    });
    model.observations.forEach((_, variable) => {
      const { name, values } = slots.get(observationSlot(variable))!;
      declare('ObsVar', `vname="${name}"`, values);
    });
    declare('ActionVar', `vname="${action.name}"`, action.values);
    groups.forEach((_, group) => lines.add(`    <RewardVar vname="${rewardName(group)}"/>`));
  });
  section('InitialStateBelief', () =>
    model.initial.forEach((table, variable) => printConditional(printer, currentSlot(variable), [table])),
  );
  section('StateTransitionFunction', () =>
    model.states.forEach((_, variable) =>
      printConditional(
        printer,
        nextSlot(variable),
        model.actions.map(({ transitions }) => transitions[variable]),
      ),
    ),
  );
  section('ObsFunction', () =>
    model.observations.forEach((_, variable) =>
      printConditional(
        printer,
        observationSlot(variable),
        model.actions.map(({ sensors }) => sensors[variable]),
      ),
    ),
  );
  section('RewardFunction', () => groups.forEach((terms, group) => printReward(printer, rewardName(group), terms)));
  lines.add('</pomdpx>');
  return { text: lines.toString(), notes };
}

function escaped(text: string): string {
  return text.replace(/\p{C}/gu, ' ').replace(/[&<>]|[^ -~]/gu, (character) => `&#${character.codePointAt(0)};`);
}

/** The same decision problem, within what POMDPX and SARSOP allow. */
function expressible(original: Model, notes: string[]): Model {
  let model = withPenalties(original);
  notes.push(...penaltyNotes(original));
  const reason = reasonToMerge(model);
  if (reason !== null) {
    model = mergeVariables(model, reason);
    notes.push(reason);
  }
  if (model.horizon !== null) {
    model = withClock(model);
    notes.push(
      `POMDPX has no horizon, so the visible variable ${model.states.at(-1)!.name} counts down from ${model.horizon}, and nothing is earned after it ends.`,
    );
    if (isStaged(original)) notes.push('An action that is not allowed at a stage acts as the first one that is.');
    if (model.discount !== original.discount) {
      notes.push(
        `SARSOP needs a discount well below 1. It is written as ${decimalText(model.discount)}, and later rewards are raised to match, which keeps the value.`,
      );
    }
  } else if (model.discount === 1)
    notes.push('SARSOP cannot solve a model with discount 1. Convert it with a horizon or a lower discount.');
  if (model.objective === 'cost') notes.push('Costs are written as negative rewards.');
  notes.push(...rareEventNotes(model));
  return withPlaceholders(model);
}

function reasonToMerge(model: Model): string | null {
  const { states, actions } = model;
  const outcome = 'so the variables are merged into joint values.';
  const arc = findArc(model, (parent, child) => states[parent].visible && !states[child].visible);
  if (arc !== null) return `${arc}, which POMDPX cannot say, ${outcome}`;
  const looksAhead = actions.some(({ rewards }) =>
    rewards.some((term) => slotsOf(term).some((slot) => slotKind(slot) !== 'current')),
  );
  const allowedArc = looksAhead ? findArc(model, (_parent, _child, kind) => kind === 'current') : null;
  return (
    allowedArc &&
    `${allowedArc} and a reward reads what follows an action. SARSOP gets the expectation of that wrong, ${outcome}`
  );
}

/** Without an observation and a hidden variable, SARSOP takes a model for an MDP and reports no value. */
function withPlaceholders(model: Model): Model {
  const unseen = model.states.every(({ visible }) => visible)
    ? [{ name: 'NothingHidden', values: ['none'], visible: false }]
    : [];
  const silent = model.observations.length === 0 ? [{ name: 'NothingSeen', values: ['none'] }] : [];
  return {
    ...model,
    states: [...model.states, ...unseen],
    observations: [...model.observations, ...silent],
    initial: [...model.initial, ...unseen.map(() => constantTable(certainly(0)))],
    actions: model.actions.map((action) => ({
      ...action,
      transitions: [...action.transitions, ...unseen.map(() => null)],
      sensors: [...action.sensors, ...silent.map(() => null)],
    })),
  };
}

function namesFor(model: Model, notes: string[]): Printer {
  const variables = [...model.states, ...model.observations];
  const actionNames = model.actions.map(({ name }) => name);
  const stems = plainNames(
    model.states.map(({ name }) => name),
    'x',
  );
  const taken = new Set(['null', 'action', ...stems.flatMap((stem) => [`${stem}_0`, `${stem}_1`])]);
  const signals = plainNames(
    model.observations.map(({ name }) => (/^reward\d*$/.test(name) ? `${name}_seen` : name)),
    'z',
    taken,
  );
  const values = variables.map((variable, at) => plainNames(variable.values, at < stems.length ? 's' : 'o'));
  const action = { name: 'action', values: plainNames(actionNames, 'a') };
  const before = [
    ...variables.map(({ name }) => name),
    ...actionNames,
    ...variables.flatMap((variable) => variable.values),
  ];
  notes.push(...renamingNotes(before, [...stems, ...signals, ...action.values, ...values.flat()]));
  const slots = new Map<number, Printer['action']>();
  stems.forEach((stem, variable) => {
    slots.set(currentSlot(variable), { name: `${stem}_0`, values: values[variable] });
    slots.set(nextSlot(variable), { name: `${stem}_1`, values: values[variable] });
  });
  signals.forEach((name, variable) =>
    slots.set(observationSlot(variable), { name, values: values[stems.length + variable] }),
  );
  return { lines: new Lines(), slots, action };
}
