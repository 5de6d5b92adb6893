// An α-vector for people to read: as a formula or as a tree over the variables that it depends on, whichever is shorter.

import { emptyAssignment, jointSize, type Model } from '../model/model.ts';
import { variablesRead } from '../model/network.ts';
import { ordinaryValue } from '../model/precision.ts';
import { currentSlot, slotVariable } from '../model/slot.ts';
import { relabelled } from '../model/table-paths.ts';
import { lookUp, type Table, type TableRef } from '../model/table.ts';
import { hasTerms, type VectorSet } from '../model/value-function.ts';
import { maximum, minimum } from '../model/vector-math.ts';
import { counted } from '../support/words.ts';
import { conditionText, conjunctionText, isBoolean } from './conditions.ts';
import { someOf } from './lists.ts';
import { numberText } from './numbers.ts';
import { summandsOf, type Term } from './terms.ts';

const DIGITS = 5;
/** Values that agree to this share of the largest ordinary one are the same. */
const NOISE_SHARE = 1e-10;
const MAX_STATES_FOR_FORMULA = 4096;

/** One line, of about `maxLength` characters at most. What does not fit is counted. With a sign of -1 it gives costs. */
export function formulaOf(model: Model, set: VectorSet, values: Float64Array, maxLength: number, sign = 1): string {
  if (hasTerms(set)) return leadingTermsText(summandsOf(model, set, values, sign), maxLength, 'other term') || '0';
  const noise = Math.max(Number.MIN_VALUE, NOISE_SHARE * Math.min(maximum(values.map(Math.abs)), ordinaryValue(model)));
  const table = relabelled(set.partition, (block) => Math.round((sign * values[block]) / noise) * noise);
  const variables = variablesRead(table, 'current');
  if (variables.length === 0) return numberText(table.leaves[0], DIGITS);
  if (variables.length === 1 && !isBoolean(model.states[variables[0]])) return listText(model, table, maxLength);

  const terms = polynomialOf(model, table, variables, 2 ** variables.length * noise);
  const fitting = [terms && sumText(terms), treeText(model, table, maxLength)].filter(
    (text): text is string => text !== null && text.length <= maxLength,
  );
  if (fitting.length > 0) return fitting.reduce((shortest, text) => (text.length < shortest.length ? text : shortest));
  return terms === null ? rangeText(model, table, variables) : leadingTermsText(terms, maxLength, 'smaller term');
}

/** The polynomial in the indicators of all values but each variable's first. Null for too many states. */
function polynomialOf(model: Model, table: Table<number>, variables: readonly number[], noise: number): Term[] | null {
  const domains = variables.map((variable) => model.states[variable]);
  if (jointSize(domains) > MAX_STATES_FOR_FORMULA) return null;
  const strides = domains.map((_, at) => jointSize(domains.slice(0, at)));
  const valueAt = (cell: number, at: number): number => Math.floor(cell / strides[at]) % domains[at].values.length;
  const assignment = emptyAssignment(model);
  const coefficients = new Float64Array(jointSize(domains)).map((_, cell) => {
    variables.forEach((variable, at) => (assignment[currentSlot(variable)] = valueAt(cell, at)));
    return lookUp(table, assignment);
  });
  for (const at of variables.keys()) {
    for (const cell of coefficients.keys()) {
      if (valueAt(cell, at) > 0) coefficients[cell] -= coefficients[cell - valueAt(cell, at) * strides[at]];
    }
  }
  const factorsOf = (cell: number): string[] =>
    domains.flatMap((domain, at) => {
      if (valueAt(cell, at) === 0) return [];
      return [isBoolean(domain) ? domain.name : `[${conditionText(domain, valueAt(cell, at))}]`];
    });
  return [...coefficients.keys()]
    .filter((cell) => Math.abs(coefficients[cell]) > noise)
    .map((cell) => ({ coefficient: coefficients[cell], factors: factorsOf(cell) }))
    .sort((a, b) => a.factors.length - b.factors.length);
}

function sumText(terms: readonly Term[]): string {
  const texts = terms.map(({ coefficient, factors }, at) => {
    const size = numberText(Math.abs(coefficient), DIGITS);
    const sign = coefficient < 0 ? (at === 0 ? '-' : ' - ') : at === 0 ? '' : ' + ';
    return sign + (size === '1' && factors.length > 0 ? factors : [size, ...factors]).join('·');
  });
  return texts.join('');
}

/** The most prominent terms, in the formula's order. */
function leadingTermsText(terms: readonly Term[], maxLength: number, restNoun: string): string {
  const prominence = terms.map((term) => term.prominence ?? Math.abs(term.coefficient));
  const ranked = [...terms.keys()].sort((a, b) => prominence[b] - prominence[a]);
  const textOf = (count: number): string => {
    const shown = ranked.slice(0, count).sort((a, b) => a - b);
    const rest = count < terms.length ? ` + ${counted(terms.length - count, restNoun)}` : '';
    return sumText(shown.map((at) => terms[at])) + rest;
  };
  // The last term may be shorter than the words that count it, so the whole is tried first.
  if (terms.length <= maxLength && textOf(terms.length).length <= maxLength) return textOf(terms.length);
  let [fitting, tooMany] = [1, Math.min(terms.length, maxLength) + 1];
  while (tooMany - fitting > 1) {
    const count = (fitting + tooMany) >> 1;
    if (textOf(count).length <= maxLength) fitting = count;
    else tooMany = count;
  }
  return textOf(fitting);
}

/** Null as soon as it is too long, since a diagram can be exponentially smaller than its tree. */
function treeText(model: Model, table: Table<number>, maxLength: number): string | null {
  let room = maxLength;
  const visit = (ref: TableRef): string => {
    if (--room < 0) return '';
    if (ref < 0) return numberText(table.leaves[~ref], DIGITS);
    const { slot, children } = table.nodes[ref];
    const otherwise = children.length === 2 ? sharedExit(table, children) : children[0];
    const branches = children.flatMap((child, value) => {
      if (child === otherwise) return [];
      const conditions = [conditionText(model.states[slotVariable(slot)], value)];
      // Tests that all fail to the same place are one conjunction.
      let inner = child;
      while (inner >= 0 && table.nodes[inner].children.filter((below) => below !== otherwise).length === 1) {
        const node = table.nodes[inner];
        const onward = node.children.findIndex((below) => below !== otherwise);
        conditions.push(conditionText(model.states[slotVariable(node.slot)], onward));
        inner = node.children[onward];
      }
      return [`if ${conjunctionText(conditions)} then ${inner < 0 ? visit(inner) : `(${visit(inner)})`} else `];
    });
    return branches.join('') + visit(otherwise);
  };
  const text = visit(table.root);
  return room < 0 ? null : text;
}

/** Of two children, the one that the other also leads to, or else the first. */
function sharedExit({ nodes }: Table<number>, [first, second]: readonly TableRef[]): TableRef {
  return first >= 0 && nodes[first].children.includes(second) ? second : first;
}

/** `Door: left → -100, right → 10`. Of a long list, the values that stand out most from the median. */
function listText(model: Model, { root, nodes, leaves }: Table<number>, maxLength: number): string {
  const { name, values } = model.states[slotVariable(nodes[root].slot)];
  const numbers = nodes[root].children.map((leaf) => leaves[~leaf]);
  const entryOf = (value: number): string => `${values[value]} → ${numberText(numbers[value], DIGITS)}`;
  const median = numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
  const ranked = [...numbers.keys()].sort((a, b) => Math.abs(numbers[b] - median) - Math.abs(numbers[a] - median));
  const textOf = (count: number): string => {
    const rest = ranked.slice(count).map((value) => numbers[value]);
    const others = rest.every((number) => number === median) ? 'else' : counted(rest.length, 'other');
    const shown = ranked.slice(0, count).sort((a, b) => a - b);
    return `${name}: ${[...shown.map(entryOf), ...(rest.length > 0 ? [`${others} ${spanText(rest)}`] : [])].join(', ')}`;
  };
  if (numbers.length <= maxLength && textOf(numbers.length).length <= maxLength) return textOf(numbers.length);
  let count = 1;
  while (numbers[ranked[count]] !== median && textOf(count + 1).length <= maxLength) count++;
  return textOf(count);
}

/** `from -1 to 4`, or `→ 4` if all are the same. */
function spanText(numbers: readonly number[]): string {
  const [least, most] = [minimum(numbers), maximum(numbers)].map((end) => numberText(end, DIGITS));
  return least === most ? `→ ${most}` : `from ${least} to ${most}`;
}

function rangeText(model: Model, { leaves }: Table<number>, variables: readonly number[]): string {
  const names = someOf(
    variables.map((variable) => model.states[variable].name),
    4,
  );
  return `${counted(leaves.length, 'value')} ${spanText(leaves)}, by ${names}`;
}
