export interface Builtin {
  /** The fewest and the most arguments. */
  readonly least: number;
  readonly most: number;
  /** Absent for a distribution. With more than two arguments, it is applied to two at a time. */
  readonly compute?: (a: number, b: number) => number;
}

const unary = (compute: (a: number) => number): Builtin => ({ least: 1, most: 1, compute });

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map([
  ['bernoulli', { least: 1, most: 1 }],
  ['uniform', { least: 0, most: Infinity }],
  ['min', { least: 2, most: Infinity, compute: Math.min }],
  ['max', { least: 2, most: Infinity, compute: Math.max }],
  ['mod', { least: 2, most: 2, compute: (a, b) => a - b * Math.floor(a / b) }],
  ['pow', { least: 2, most: 2, compute: Math.pow }],
  ['abs', unary(Math.abs)],
  ['floor', unary(Math.floor)],
  ['ceil', unary(Math.ceil)],
  ['round', unary(Math.round)],
  ['sqrt', unary(Math.sqrt)],
  ['exp', unary(Math.exp)],
  ['log', unary(Math.log)],
]);
