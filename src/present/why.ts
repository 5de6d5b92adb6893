// "Why does this lose?", as sentences.

import type { Judgement } from '../analysis/result.ts';
import type { Mistake } from '../evaluate/loss-sources.ts';
import type { SwitchExample } from '../evaluate/measurements.ts';
import type { Misjudgement } from '../evaluate/misjudgement.ts';
import { type Model, variableAt } from '../model/model.ts';
import { currentSlot } from '../model/slot.ts';
import type { ValueFunction } from '../model/value-function.ts';
import { perceivedSlots } from '../monitor/percept.ts';
import { counted, countText } from '../support/words.ts';
import { beliefText, conditionText, conjunctionText } from './conditions.ts';
import { losesNothing } from './judgement.ts';
import { numberText } from './numbers.ts';
import { stageText } from './solution.ts';

/** A longer history is cut to its first steps and its last. */
const [FIRST_STEPS, LAST_STEPS] = [2, 5];
/** Where more than this is seen at once, a history names the actions alone. */
const MAX_SIGHTS = 3;
const DIGITS = 3;

/** It must not suggest a loss from the model's start where there is none. */
export function whyQuestion({ loss }: Judgement): string {
  return losesNothing(loss) ? 'Where else could this lose?' : 'Why does this lose?';
}

/** The likeliest costly history from the model's start, or else a made-up belief. Null until either was sought. */
export function whySentences(model: Model, valueFunction: ValueFunction, judgement: Judgement): string[] | null {
  const { sources, example, loss } = judgement;
  if (sources?.mistake) return mistakeSentences(model, sources.mistake, loss?.baseline === 'exactAgent');
  if (example === null) return null;
  const fromStart = sources === null ? [] : ["No wrong decision was met from the model's own start."];
  return [...fromStart, ...exampleSentences(model, valueFunction, example)];
}

function mistakeSentences(model: Model, mistake: Mistake, isExact: boolean): string[] {
  const { history, probability, runs, stagesToGo, best, taken, loss, misjudged } = mistake;
  const steps = historyText(model, history);
  const often =
    runs !== null
      ? `, as in ${countText(Math.round(probability * runs))} of ${counted(runs, 'run')}`
      : probability < 1 - 1e-9
        ? `, which has probability ${numberText(probability, DIGITS)}`
        : '';
  const when = stagesToGo === null ? 'Then' : `With ${counted(stagesToGo, 'stage')} to go,`;
  const better = isExact ? 'exact monitoring' : 'the best affordable monitor';
  const [right, wrong] = [best, taken].map((action) => model.actions[action].name);
  return [
    ...(steps === '' ? [] : [`From the model's start: ${steps}${often}.`]),
    `${steps === '' ? 'At the first decision,' : when} ${better} takes ${right}, but this agent takes ${wrong}.`,
    ...(misjudged === null ? [] : [misjudgementText(model, misjudged, isExact)]),
    `That loses ${numberText(loss)}.`,
  ];
}

function misjudgementText({ states }: Model, { conditions, believed, actual }: Misjudgement, isExact: boolean): string {
  const event = conjunctionText(conditions.map(({ variable, value }) => conditionText(states[variable], value)));
  return `It puts the probability of ${event} at ${numberText(believed, DIGITS)}, where ${isExact ? 'it is' : 'that monitor has'} ${numberText(actual, DIGITS)}.`;
}

/** `Listen (sees Growl = left) 2 times, Wait`. */
function historyText(model: Model, history: Mistake['history']): string {
  const visible = [...model.states.keys()].filter((variable) => model.states[variable].visible);
  const texts = history.flatMap(({ action, percept }) => {
    const slots = action === null ? visible.map(currentSlot) : perceivedSlots(model, model.actions[action]);
    const listed = slots.length > MAX_SIGHTS ? [] : slots;
    const sights = listed.map((slot) => conditionText(variableAt(model, slot), percept[slot])).join(', ');
    if (action === null) return sights === '' ? [] : `it sees ${sights}`;
    return model.actions[action].name + (sights === '' ? '' : ` (sees ${sights})`);
  });
  const runs: { text: string; count: number }[] = [];
  for (const text of texts) {
    if (runs.at(-1)?.text === text) runs.at(-1)!.count++;
    else runs.push({ text, count: 1 });
  }
  const parts = runs.map(({ text, count }) => (count === 1 ? text : `${text} ${count} times`));
  if (parts.length <= FIRST_STEPS + LAST_STEPS + 1) return parts.join(', ');
  const skipped = runs.slice(FIRST_STEPS, -LAST_STEPS).reduce((sum, { count }) => sum + count, 0);
  return [...parts.slice(0, FIRST_STEPS), counted(skipped, 'more step'), ...parts.slice(-LAST_STEPS)].join(', ');
}

/** A made-up belief, the two decisions, and the value lost. */
function exampleSentences(model: Model, { stages }: ValueFunction, example: SwitchExample | 'none'): string[] {
  if (example === 'none') {
    return [
      'No belief was found at which the scheme really changes a decision, so it may well lose less than the worst case says.',
    ];
  }
  const stage = stages[example.stage];
  const [exact, approximate] = [example.intended, example.executed].map(
    (vector) => model.actions[stage.sets[example.set].vectors[vector].action].name,
  );
  const opening = stage.stagesToGo === null ? 'Suppose' : `With ${stageText(stage)}, suppose`;
  return [
    `${opening} the belief is: ${beliefText(model, example.belief)}.`,
    exact === approximate
      ? `Both agents take ${exact}, but the approximate one then follows a worse plan.`
      : `Exact monitoring takes ${exact}. After the approximation the agent takes ${approximate}.`,
    `That loses ${numberText(example.loss)}.`,
  ];
}
