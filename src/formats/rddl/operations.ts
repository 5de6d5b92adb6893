// The operators and functions of RDDL, on numbers. False is 0, true is 1, and any other number counts as true.

interface Operation {
  /** Two operands or, where there is an identity, any number of them. */
  readonly operands: 1 | 2;
  readonly apply: (left: number, right: number) => number;
  /** With `number`, the result is whole if the operands are. */
  readonly result: 'bool' | 'int' | 'real' | 'number';
  readonly identity?: number;
  /** An operand with this value settles the result. */
  readonly absorbing?: number;
}

const test = (holds: (left: number, right: number) => boolean): Operation => ({
  operands: 2,
  result: 'bool',
  apply: (left, right) => Number(holds(left, right)),
});
const unary = (apply: (value: number) => number, result: Operation['result'] = 'real'): Operation => ({
  operands: 1,
  result,
  apply,
});
const binary = (apply: Operation['apply'], result: Operation['result']): Operation => ({ operands: 2, result, apply });

const REAL_FUNCTIONS = ['exp', 'sqrt', 'cos', 'sin', 'tan', 'acos', 'asin', 'atan', 'cosh', 'sinh', 'tanh'] as const;

export const OPERATIONS: ReadonlyMap<string, Operation> = new Map<string, Operation>([
  ['^', { ...test((a, b) => a !== 0 && b !== 0), identity: 1, absorbing: 0 }],
  ['|', { ...test((a, b) => a !== 0 || b !== 0), identity: 0, absorbing: 1 }],
  ['~', unary((a) => Number(a === 0), 'bool')],
  ['=>', test((a, b) => a === 0 || b !== 0)],
  ['<=>', test((a, b) => (a === 0) === (b === 0))],
  ['==', test((a, b) => a === b)],
  ['~=', test((a, b) => a !== b)],
  ['<', test((a, b) => a < b)],
  ['<=', test((a, b) => a <= b)],
  ['>', test((a, b) => a > b)],
  ['>=', test((a, b) => a >= b)],
  ['+', { ...binary((a, b) => a + b, 'number'), identity: 0 }],
  // A factor of 0 guards what is undefined, as in `(n > 0) * (1 / n)`.
  ['*', { ...binary((a, b) => (a === 0 || b === 0 ? 0 : a * b), 'number'), identity: 1, absorbing: 0 }],
  ['-', unary((a) => -a, 'number')],
  ['/', binary((a, b) => a / b, 'real')],
  ['min', { ...binary(Math.min, 'number'), identity: Infinity }],
  ['max', { ...binary(Math.max, 'number'), identity: -Infinity }],
  // These two round towards 0, as rddlsim's do. `fmod` is pyRDDLGym's, and rounds down.
  ['div', binary((a, b) => Math.trunc(a / b), 'int')],
  ['mod', binary((a, b) => a % b, 'number')],
  ['fmod', binary((a, b) => a - b * Math.floor(a / b), 'real')],
  ['pow', binary(Math.pow, 'number')],
  ['log', binary((a, base) => Math.log(a) / Math.log(base), 'real')],
  ['hypot', binary(Math.hypot, 'real')],
  ['abs', unary(Math.abs, 'number')],
  ['sgn', unary(Math.sign, 'int')],
  ['round', unary(Math.round, 'int')],
  ['floor', unary(Math.floor, 'int')],
  ['ceil', unary(Math.ceil, 'int')],
  ['ln', unary(Math.log)],
  ...REAL_FUNCTIONS.map((name) => [name, unary(Math[name])] as const),
]);

/** The aggregates that fold an operation over their objects, and that operation. */
export const FOLDS: ReadonlyMap<string, string> = new Map([
  ['sum', '+'],
  ['avg', '+'],
  ['prod', '*'],
  ['forall', '^'],
  ['exists', '|'],
  ['min', 'min'],
  ['max', 'max'],
  ['minimum', 'min'],
  ['maximum', 'max'],
]);
