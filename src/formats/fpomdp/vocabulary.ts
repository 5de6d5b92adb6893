import type { Distribution, Model, Variable } from '../../model/model.ts';
import { type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import { nameGiver, quoteName } from '../../support/names.ts';
import { denseRow } from '../writing/listing.ts';
import { numberText, wrap } from '../writing/output.ts';

/** A variable as the language writes it. */
export interface Spelling {
  readonly name: string;
  readonly type: string;
  readonly values: readonly string[];
}

export interface Vocabulary {
  readonly states: readonly Spelling[];
  readonly observations: readonly Spelling[];
  /** False if the model uses the word as a name. */
  readonly hasUniform: boolean;
  /** Gives names for definitions. */
  readonly fresh: (wanted: string) => string;
}

export function vocabularyOf(model: Model, notes: string[]): Vocabulary {
  const variables = [...model.states, ...model.observations];
  const values = new Set(variables.flatMap((variable) => variable.values));
  const names = new Set(variables.map(({ name }) => name));
  const fresh = nameGiver([...values, ...names]);
  const unclaimed = new Set(names);
  const spell = (variable: Variable): Spelling => {
    // In an expression, a name that is both a variable and a value could be taken for either.
    const name = !values.has(variable.name) && unclaimed.delete(variable.name) ? variable.name : fresh(variable.name);
    if (name !== variable.name)
      notes.push(`The variable ${variable.name} is called ${name}, since its name is also used for something else.`);
    return { name: quoteName(name), ...typeOf(variable.values) };
  };
  if (variables.some((variable) => variable.values.length === 2 && variable.values.join() === 'true,false')) {
    notes.push(
      'Variables with the values true and false are written as bool, which lists false first. A policy file that numbers states in the old order does not fit the new file.',
    );
  }
  const hasUniform = !values.has('uniform') && !names.has('uniform');
  return { states: model.states.map(spell), observations: model.observations.map(spell), hasUniform, fresh };
}

function typeOf(names: readonly string[]): Pick<Spelling, 'type' | 'values'> {
  if (names.length === 2 && names.includes('true') && names.includes('false')) return { type: 'bool', values: names };
  const areNumbers = names.every((name) => Number.isSafeInteger(Number(name)) && String(Number(name)) === name);
  if (areNumbers && names.every((name, at) => Number(name) === Number(names[0]) + at)) {
    return { type: `${names[0]}..${names.at(-1)}`, values: names };
  }
  const values = areNumbers ? names : names.map(quoteName);
  const lines = wrap(
    values.map((value, at) => (at < values.length - 1 ? `${value},` : value)),
    100,
  );
  return { type: lines.length === 1 ? `{${lines[0]}}` : `{\n  ${lines.join('\n  ')}\n}`, values };
}

export function spellingAt({ states, observations }: Vocabulary, slot: Slot): Spelling {
  return (slotKind(slot) === 'observation' ? observations : states)[slotVariable(slot)];
}

export function slotText(vocabulary: Vocabulary, slot: Slot): string {
  return spellingAt(vocabulary, slot).name + (slotKind(slot) === 'next' ? "'" : '');
}

const LONGEST_DECIMAL = 12;
const LARGEST_DENOMINATOR = 1_000;

/** `5 / 9` where the decimal would be long. It is found by continued fractions, and is as close as 15 digits are. */
function probabilityText(probability: number): string {
  const decimal = numberText(probability);
  if (decimal.length <= LONGEST_DECIMAL) return decimal;
  let [before, denominator] = [0, 1];
  for (let rest = probability; denominator <= LARGEST_DENOMINATOR;) {
    const numerator = Math.round(probability * denominator);
    const isExact = numerator > 0 && Math.abs(numerator / denominator - probability) < 1e-15;
    if (isExact) return `${numerator} / ${denominator}`;
    rest = 1 / (rest % 1);
    [before, denominator] = [denominator, Math.floor(rest) * denominator + before];
  }
  return decimal;
}

/** A row with more entries than this is written without its values' names, if that is shorter. */
const MOST_NAMED_ENTRIES = 6;

/** The rows of a table take no `bernoulli`, and only they take a plain list. */
export function distributionText(
  row: Distribution,
  variable: Spelling,
  { hasUniform }: Vocabulary,
  isInTable: boolean,
): string {
  const { values, probabilities } = row;
  const size = variable.values.length;
  if (values.length === 1) return variable.values[values[0]];
  if (hasUniform && values.length === size && probabilities.every((probability) => probability === probabilities[0]))
    return 'uniform';
  if (variable.type === 'bool' && !isInTable)
    return `bernoulli(${probabilityText(probabilities[variable.values.indexOf('true')])})`;
  if (isInTable && values.length > MOST_NAMED_ENTRIES && 2 * values.length > size)
    return `[${denseRow(row, size).map(probabilityText).join(', ')}]`;
  const lines = wrap(
    values.map(
      (value, at) =>
        `${variable.values[value]}: ${probabilityText(probabilities[at])}${at < values.length - 1 ? ',' : ''}`,
    ),
    isInTable ? Infinity : 100,
  );
  return lines.length === 1 ? `{${lines[0]}}` : `{\n  ${lines.join('\n  ')}\n}`;
}
