// Hashes that tell accidents apart: a damaged file, another model. They are no defence against forgery.

import type { Conditional, Model, Variable } from '../../model/model.ts';
import type { Table } from '../../model/table.ts';
import { seededRandom } from '../../support/random.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';

/** The largest prime below 2^26, so that products are exact. */
const PRIME = 67_108_859;
const SIGNIFICANT_DIGITS = 10;

/** Sixteen hexadecimal digits, from two multiplicative hashes. */
export function textHash(text: string): string {
  let [first, second] = [0x811c9dc5, 0x243f6a88];
  for (let at = 0; at < text.length; at++) {
    first = Math.imul(first ^ text.charCodeAt(at), 0x01000193);
    second = Math.imul(second ^ (second >>> 15) ^ text.charCodeAt(at), 0x85ebca6b);
  }
  return [first, second].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}

/** Depends on the names and on what the tables say, but not on the model's name or on how its diagrams are ordered. */
export function fingerprint(model: Model): string {
  const rounded = (value: number): string => value.toPrecision(SIGNIFICANT_DIGITS);
  const weights = new Map<number, number[]>();
  const ofConditional = oncePer((table: Conditional) =>
    signature(table, ({ values, probabilities }) => `${values.join()}|${probabilities.map(rounded).join()}`, weights),
  );
  const ofNumbers = oncePer((table: Table<number | boolean>) =>
    signature(table, (leaf) => rounded(Number(leaf)), weights),
  );
  const network = (tables: readonly (Conditional | null)[]): unknown =>
    tables.map((table) => table && ofConditional(table));
  const named = ({ name, values }: Variable): unknown => [name, values];
  return textHash(
    JSON.stringify([
      [model.horizon, model.discount, model.objective],
      model.states.map((state) => [named(state), state.visible]),
      model.observations.map(named),
      network(model.initial),
      model.actions.map(({ name, stages, when, transitions, sensors, rewards }) => [
        [name, stages?.map(({ from, to }) => [from, to])],
        [network(transitions), network(sensors)],
        rewards.map(ofNumbers).sort((a, b) => a - b),
        ...(when === undefined ? [] : [ofNumbers(when)]),
      ]),
    ]),
  );
}

/** The table's expectation in a finite field, which equal functions share (Blum, Chandra and Wegman 1980). */
function signature<Leaf>(table: Table<Leaf>, textOf: (leaf: Leaf) => string, weights: Map<number, number[]>): number {
  const leaves = table.leaves.map((leaf) => parseInt(textHash(textOf(leaf)).slice(3), 16) % PRIME);
  const inner: number[] = [];
  const at = (ref: number): number => (ref < 0 ? leaves[~ref] : inner[ref]);
  for (const { slot, children } of table.nodes) {
    const shares = lookUpOrMake(weights, slot, () => slotWeights(slot, children.length));
    inner.push(children.reduce((sum, child, value) => (sum + shares[value] * at(child)) % PRIME, 0));
  }
  return at(table.root);
}

/** They sum to 1, so that a test which changes nothing changes no signature. */
function slotWeights(slot: number, size: number): number[] {
  const random = seededRandom(slot);
  const weights = Array.from({ length: size - 1 }, () => Math.floor(random() * PRIME));
  return [...weights, weights.reduce((rest, weight) => (rest + PRIME - weight) % PRIME, 1)];
}
