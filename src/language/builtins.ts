export interface Builtin {
  /** What signature help calls the arguments. `…` stands for any number more. */
  readonly parameters: readonly string[];
  /** The fewest and the most arguments. */
  readonly least: number;
  readonly most: number;
  /** Absent for a distribution. With more than two arguments, it is applied to two at a time. */
  readonly compute?: (a: number, b: number) => number;
}

const unary = (compute: (a: number) => number): Builtin => ({ parameters: ['x'], least: 1, most: 1, compute });

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map([
  ['bernoulli', { parameters: ['probability'], least: 1, most: 1 }],
  ['binomial', { parameters: ['trials', 'probability'], least: 2, most: 2 }],
  ['poisson', { parameters: ['rate'], least: 1, most: 1 }],
  ['uniform', { parameters: ['value', '…'], least: 0, most: Infinity }],
  ['min', { parameters: ['a', 'b', '…'], least: 2, most: Infinity, compute: Math.min }],
  ['max', { parameters: ['a', 'b', '…'], least: 2, most: Infinity, compute: Math.max }],
  ['mod', { parameters: ['number', 'divisor'], least: 2, most: 2, compute: (a, b) => a - b * Math.floor(a / b) }],
  ['pow', { parameters: ['base', 'exponent'], least: 2, most: 2, compute: Math.pow }],
  ['abs', unary(Math.abs)],
  ['floor', unary(Math.floor)],
  ['ceil', unary(Math.ceil)],
  ['round', unary(Math.round)],
  ['sqrt', unary(Math.sqrt)],
  ['exp', unary(Math.exp)],
  ['log', unary(Math.log)],
]);

/** Each takes a loop and a value, as in `sum(i in 1..N: ...)`. */
export const AGGREGATES: readonly string[] = ['sum', 'product', 'all', 'any', 'min', 'max'];
