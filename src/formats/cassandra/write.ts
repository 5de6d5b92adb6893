import { type Distribution, distributionKey, type Model } from '../../model/model.ts';
import { FpomdpError } from '../../support/errors.ts';
import { listed } from '../../support/words.ts';
import { isStaged } from '../writing/clock.ts';
import { penaltyNotes } from '../writing/conditions.ts';
import { denseRow } from '../writing/listing.ts';
import { decimalText, Lines, wrap, type Written } from '../writing/output.ts';
import { plainName, plainNames, renamingNotes } from '../writing/plain-names.ts';
import { rareEventNotes } from '../writing/rare-events.ts';
import { exportedForm, type FlatPomdp } from './flat-pomdp.ts';
import { RESERVED } from './statements.ts';

/** pomdp-solve searches its list of names for each field, so entries of longer lists go by index. */
const MOST_NAMES_IN_ENTRIES = 1_000;

export function writeCassandra(model: Model): Written {
  const { pomdp, hasOpening, hasCoin } = exportedForm(model);
  const visible = listed(model.states.filter((state) => state.visible).map(({ name }) => name));
  if (hasOpening && model.discount === 0) {
    throw new FpomdpError(
      `.pomdp cannot say that the agent sees ${visible} before its first action, and with discount 0 no step can be added for that.`,
    );
  }
  const steps = model.horizon! + Number(hasOpening);
  const notes = [
    isStaged(model) &&
      'Actions depend on the stage, so the state also counts the stages to go. An action that is not allowed ends the run with a penalty, which makes it never the best.',
    ...penaltyNotes(model),
    hasCoin &&
      'pomdp-solve fails on a model with one observation, so the agent sees a coin toss that tells it nothing.',
    visible !== '' && `What is visible (${visible}) is part of each observation.`,
    hasOpening &&
      'The agent sees that before its first action too, so the file starts with one extra step in which it only looks. Rewards are divided by the discount, which keeps the value.',
    model.horizon !== null &&
      `.pomdp has no horizon: pass "-horizon ${steps}" to pomdp-solve, or "--horizon ${steps}" to fpomdp. For SARSOP, convert to .pomdpx.`,
    model.objective === 'cost' && 'Costs are written as negative rewards, since SARSOP would maximise them.',
    ...rareEventNotes(model),
  ].filter((note) => note !== false);
  return { text: print(pomdp, model, notes), notes };
}

/** How the header declares a list, and how entries name its items. */
function itemsOf(names: readonly string[], fallback: string): { declared: string[]; fields: string[] } {
  const indices = names.map((_, index) => String(index));
  if (names.every((name, index) => name === indices[index]))
    return { declared: [String(names.length)], fields: indices };
  const declared = plainNames(names, fallback, RESERVED);
  return { declared, fields: names.length > MOST_NAMES_IN_ENTRIES ? indices : declared };
}

function print(pomdp: FlatPomdp, model: Model, notes: string[]): string {
  const lists = {
    states: pomdp.states,
    actions: model.actions.map(({ name }) => name),
    observations: pomdp.observations,
  };
  const items = Object.entries(lists).map(([keyword, names]) => ({ keyword, names, ...itemsOf(names, keyword[0]) }));
  const named = items.filter(({ declared }) => !/^\d/.test(declared[0]));
  notes.push(
    ...renamingNotes(
      named.flatMap(({ names }) => names),
      named.flatMap(({ declared }) => declared),
    ),
  );

  const lines = new Lines();
  for (const note of [plainName(model.name, 'Model'), ...notes])
    for (const line of wrap(note.split(/\s+/))) lines.add(`# ${line}`);
  lines.add(`\ndiscount: ${decimalText(model.discount)}\nvalues: reward`);
  for (const { keyword, declared } of items) lines.add(wrap([`${keyword}:`, ...declared]).join('\n  '));
  lines.add(`\n${wrap(['start:', ...denseRow(pomdp.start, pomdp.states.length).map(decimalText)]).join('\n  ')}`);
  const [states, actions, observations] = items.map(({ fields }) => fields);
  actions.forEach((name, action) => {
    lines.add();
    printMatrix(lines, `T: ${name}`, states, states, (state) => pomdp.transition(action, state));
    printMatrix(lines, `O: ${name}`, states, observations, (next) => pomdp.observation(action, next));
    printRewards(lines, `R: ${name}`, pomdp, action, { states, observations });
  });
  return lines.toString();
}

function printMatrix(
  lines: Lines,
  head: string,
  rows: readonly string[],
  columns: readonly string[],
  rowAt: (row: number) => Distribution,
): void {
  const everyRow = (holds: (row: Distribution, at: number) => boolean): boolean =>
    rows.every((_, at) => holds(rowAt(at), at));
  if (rows === columns && everyRow(({ values }, at) => values.length === 1 && values[0] === at))
    return lines.add(`${head}\nidentity`);
  const first = distributionKey(rowAt(0));
  const heads = everyRow((row) => distributionKey(row) === first) ? ['*'] : rows;
  heads.forEach((name, at) => {
    const row = rowAt(at);
    if (columns.length > 1 && 2 * row.values.length > columns.length) {
      lines.add(`${head} : ${name}\n${denseRow(row, columns.length).map(decimalText).join(' ')}`);
    } else {
      row.values.forEach((value, cell) =>
        lines.add(`${head} : ${name} : ${columns[value]} ${decimalText(row.probabilities[cell])}`),
      );
    }
  });
}

/** Only for what can happen, and with a wildcard for what the reward does not read. */
function printRewards(
  lines: Lines,
  head: string,
  pomdp: FlatPomdp,
  action: number,
  fields: Record<'states' | 'observations', string[]>,
): void {
  const reads = pomdp.rewardReads(action);
  fields.states.forEach((name, state) => {
    for (const next of reads === 'state' ? [0] : pomdp.transition(action, state).values) {
      for (const observation of reads === 'observation' ? pomdp.observation(action, next).values : [0]) {
        const reward = pomdp.reward(action, state, next, observation);
        if (reward === 0) continue;
        const rest = `${reads === 'state' ? '*' : fields.states[next]} : ${reads === 'observation' ? fields.observations[observation] : '*'}`;
        lines.add(`${head} : ${name} : ${rest} ${decimalText(reward)}`);
      }
    }
  });
}
