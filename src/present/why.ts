// "Why does this lose?", as sentences.

import type { Judgement } from '../analysis/result.ts';
import type { Mistake } from '../evaluate/loss-sources.ts';
import type { SwitchExample } from '../evaluate/measurements.ts';
import type { Misjudgement } from '../evaluate/mistakes/misjudgement.ts';
import { type Model, variableAt } from '../model/model.ts';
import { currentSlot } from '../model/slot.ts';
import type { ValueFunction } from '../model/value-function.ts';
import { perceivedSlots } from '../monitor/percept.ts';
import { counted } from '../support/words.ts';
import { actionText, beliefText, conditionText, conjunctionText } from './conditions.ts';
import { isUnclear, losesNothing } from './judgement.ts';
import { runsOf } from './lists.ts';
import { numberText } from './numbers.ts';
import { stageText } from './solution.ts';

/** A history is told whole up to the first length, and otherwise by its last steps. */
const [STEPS_IN_FULL, STEPS_TOLD] = [6, 3];
/** Where more than this is seen at once, a history names the actions alone. */
const MAX_SIGHTS = 3;
const DIGITS = 3;

/** It must not suggest a loss from the model's start where none is shown. */
export function whyQuestion({ loss }: Judgement, name = 'this'): string {
  return losesNothing(loss) || isUnclear(loss) ? `Where could ${name} lose?` : `Why does ${name} lose?`;
}

/** The likeliest costly history from the model's start, or else a made-up belief. Null until either was sought. */
export function whySentences(model: Model, valueFunction: ValueFunction, judgement: Judgement): string[] | null {
  const { sources, example, loss } = judgement;
  if (sources?.mistake) return mistakeSentences(model, valueFunction, sources.mistake, loss?.baseline === 'exactAgent');
  if (example === null) return null;
  const fromStart = sources === null ? [] : ["No wrong decision was met from the model's own start."];
  return [...fromStart, ...exampleSentences(model, valueFunction, example)];
}

/** What one decision loses is read off the vectors, so it is only as good as they are. */
function amountText({ origin }: ValueFunction, loss: number): string {
  return `${origin === 'exact' ? '' : 'an estimated '}${numberText(loss, DIGITS)}`;
}

function mistakeSentences(model: Model, valueFunction: ValueFunction, mistake: Mistake, isExact: boolean): string[] {
  const { history, stagesToGo, best, taken, loss, misjudged } = mistake;
  const steps = historyText(model, history);
  const when =
    steps === ''
      ? 'At the first decision'
      : stagesToGo === null
        ? 'At one point'
        : `With ${counted(stagesToGo, 'stage')} to go`;
  const [right, wrong] = [best, taken].map((action) => actionText(model, action));
  const other = `the ${isExact ? 'exact' : 'reference'} agent`;
  return [
    `${when}, this agent takes ${wrong} where ${other} takes ${right}.`,
    `That loses ${amountText(valueFunction, loss)}.`,
    ...(misjudged === null ? [] : [misjudgementText(model, misjudged, isExact)]),
    ...(steps === '' ? [] : [`It gets there from the model's start by ${steps}${frequencyText(mistake)}.`]),
  ];
}

function frequencyText({ probability, runs }: Mistake): string {
  if (runs === null) return probability < 1 - 1e-9 ? `, which has probability ${numberText(probability, DIGITS)}` : '';
  if (Math.round(probability * runs) === 1) return ', as in one simulated run';
  return `, as in ${numberText(100 * probability, 2)} % of the simulated runs`;
}

function misjudgementText({ states }: Model, { conditions, believed, actual }: Misjudgement, isExact: boolean): string {
  const event = conjunctionText(conditions.map(({ variable, value }) => conditionText(states[variable], value)));
  return `The agent puts the probability of ${event} at ${numberText(believed, DIGITS)}, where ${isExact ? 'it is' : 'the reference agent has'} ${numberText(actual, DIGITS)}.`;
}

/** `Listen (sees Growl = left) 2 times, Wait`. */
function historyText(model: Model, history: Mistake['history']): string {
  const visible = [...model.states.keys()].filter((variable) => model.states[variable].visible);
  const texts = history.flatMap(({ action, percept }) => {
    const slots = action === null ? visible.map(currentSlot) : perceivedSlots(model, model.actions[action]);
    const listed = slots.length > MAX_SIGHTS ? [] : slots;
    const sights = listed.map((slot) => conditionText(variableAt(model, slot), percept[slot])).join(', ');
    if (action === null) return sights === '' ? [] : `seeing ${sights}`;
    return actionText(model, action) + (sights === '' ? '' : ` (sees ${sights})`);
  });
  const runs = runsOf(texts, (text, before) => text === before);
  const told = runs.length > STEPS_IN_FULL ? runs.slice(-STEPS_TOLD) : runs;
  const steps = told.map(({ 0: text, length }) => (length === 1 ? text : `${text} ${length} times`)).join(', ');
  const count = history.filter(({ action }) => action !== null).length;
  return told === runs ? steps : `${counted(count, 'step')} that end with ${steps}`;
}

/** A made-up belief, the two decisions, and the value lost. */
function exampleSentences(model: Model, valueFunction: ValueFunction, example: SwitchExample | 'none'): string[] {
  if (example === 'none') {
    return [
      'No belief was found at which the scheme really changes a decision, so it may well lose less than the worst case says.',
    ];
  }
  const stage = valueFunction.stages[example.stage];
  const [exact, approximate] = [example.intended, example.executed].map((vector) =>
    actionText(model, stage.sets[example.set].vectors[vector].action),
  );
  const opening = stage.stagesToGo === null ? 'Suppose' : `With ${stageText(stage)}, suppose`;
  return [
    `${opening} the belief is: ${beliefText(model, example.belief)}.`,
    exact === approximate
      ? `Both agents take ${exact}, but this one then follows a worse plan.`
      : `This agent then takes ${approximate} where the exact agent takes ${exact}.`,
    `That loses ${amountText(valueFunction, example.loss)}.`,
  ];
}
