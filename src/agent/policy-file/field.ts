import { PolicyFileError } from './format.ts';

/** How far probabilities may be from summing to 1. */
const SUM_TOLERANCE = 1e-6;

/** A value in a JSON document, which knows its place and checks its type as it is read. */
export class Field {
  private readonly value: unknown;
  private readonly parent: Field | null;
  private readonly key: string | number;

  constructor(value: unknown, parent: Field | null = null, key: string | number = '') {
    this.value = value;
    this.parent = parent;
    this.key = key;
  }

  private get path(): string {
    if (this.parent === null) return '';
    const before = this.parent.path;
    return typeof this.key === 'number' ? `${before}[${this.key}]` : `${before}${before && '.'}${this.key}`;
  }

  require(holds: boolean, demand: string): void {
    if (!holds) this.refuse(demand);
  }

  refuse(demand: string): never {
    const fault = this.value === undefined ? 'is missing' : `must ${demand}`;
    throw new PolicyFileError(`The policy file is damaged: ${this.path} ${fault}.`);
  }

  get(name: string): Field {
    this.require(typeof this.value === 'object' && this.value !== null, 'be an object');
    return new Field((this.value as Record<string, unknown>)[name], this, name);
  }

  orNull<Item>(read: (field: Field) => Item): Item | null {
    return this.value === null ? null : read(this);
  }

  optional<Item>(read: (field: Field) => Item): Item | undefined {
    return this.value === undefined ? undefined : read(this);
  }

  list<Item>(read: (item: Field, index: number) => Item, length?: number): Item[] {
    this.require(Array.isArray(this.value), 'be a list');
    const items = this.value as unknown[];
    this.require(length === undefined || items.length === length, `have ${length} items, not ${items.length}`);
    return items.map((item, index) => read(new Field(item, this, index), index));
  }

  filledList<Item>(read: (item: Field, index: number) => Item): Item[] {
    const items = this.list(read);
    this.require(items.length > 0, 'not be empty');
    return items;
  }

  text(): string {
    this.require(typeof this.value === 'string', 'be a string');
    return this.value as string;
  }

  oneOf<const Choice>(...choices: Choice[]): Choice {
    this.require(
      choices.includes(this.value as Choice),
      `be ${choices.map((choice) => JSON.stringify(choice)).join(' or ')}`,
    );
    return this.value as Choice;
  }

  number(least = -Infinity, most = Infinity): number {
    const value = this.value as number;
    this.require(Number.isFinite(value), 'be a number');
    if (value < least || value > most) {
      this.refuse(most === Infinity ? `be at least ${least}` : `be from ${least} to ${most}, not ${value}`);
    }
    return value;
  }

  integer(least: number, most = Infinity): number {
    this.require(Number.isSafeInteger(this.value), 'be a whole number');
    return this.number(least, most);
  }

  /** The item that this index names. */
  from<Item>(items: readonly Item[]): Item {
    return items[this.integer(0, items.length - 1)];
  }

  /** Indices below `count`, ascending. */
  indices(count: number): number[] {
    const indices = this.list((item) => item.integer(0, count - 1));
    this.require(
      indices.every((index, at) => at === 0 || indices[at - 1] < index),
      'ascend',
    );
    return indices;
  }

  probabilities(length: number): number[] {
    const probabilities = this.list((item) => item.number(0, 1 + SUM_TOLERANCE), length);
    this.require(Math.abs(probabilities.reduce((sum, share) => sum + share, 0) - 1) <= SUM_TOLERANCE, 'sum to 1');
    return probabilities;
  }
}
