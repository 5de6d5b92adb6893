/** What a word of the language means, in Markdown, and a line that uses it. */
export interface Lesson {
  readonly meaning: string;
  readonly example: string;
}

function lessons(rows: readonly (readonly [words: string, meaning: string, example: string])[]): Map<string, Lesson> {
  return new Map(rows.flatMap(([words, meaning, example]) => words.split(' ').map((w) => [w, { meaning, example }])));
}

export const DECLARATION_WORDS: readonly string[] =
  'horizon discount const def state visible observation initial default action scheme budget require'.split(' ');

export const STATEMENT_WORDS: readonly string[] = ['reward', 'cost', 'for'];

export const KEYWORDS: ReadonlyMap<string, Lesson> = lessons([
  ['model', 'Opens the file and names the model.', 'model Tiger'],
  [
    'horizon',
    'The number of decisions. Without it the horizon is infinite, and the discount must be below 1.',
    'horizon 7',
  ],
  [
    'discount',
    'What a reward is worth for each stage that it lies ahead, from 0 to 1. Without it, 1.',
    'discount 0.95',
  ],
  ['const', 'A constant. On the command line, `--set N=6` overrides it.', 'const N = 4'],
  [
    'def',
    "Names an expression, which may take parameters, read variables and give a distribution. It cannot use itself. With a prime, as in `works(1)'`, it reads next values.",
    'def feeder(i) = if i == 1 then N else i - 1',
  ],
  ['state', 'A hidden state variable, or with an index a family of them.', 'state Up[1..N]: bool'],
  [
    'visible',
    'The agent sees this state variable exactly, at every stage and before its first action.',
    'visible state Cell: 0..6',
  ],
  [
    'observation',
    'What the agent sees after each action. It depends on next values, and tells nothing in an action that does not set it.',
    'observation Growl: {left, right}',
  ],
  ['bool', 'The type with the values `false` and `true`.', 'state Worn: bool'],
  [
    'initial',
    'The probabilities at the start. A line may read other state variables. If one is left out, its values are equally likely.',
    'initial { Worn ~ bernoulli(0.2) }',
  ],
  [
    'default',
    "Lines that hold in every action. An action's own line for a variable replaces the default one; rewards add up.",
    "default { Worn' ~ bernoulli(if Worn then 1 else 0.05) }",
  ],
  [
    'action',
    "An action, or with an index a family of them. `X' ~ ...` and `X' = ...` give a next value, and a variable that is left out keeps its value.",
    "action Reboot[i in 1..N] { Up[i]' = true }",
  ],
  [
    'at',
    'The stages to go at which the action is allowed: the last decision is stage 1. Without it, all.',
    'action Test at 1, 3..5 {}',
  ],
  [
    'when',
    'The action is allowed only while this holds. It reads visible state variables, since the agent must know what it may do.',
    'action Drive when Fuel > 0 {}',
  ],
  [
    'reward',
    "Adds to the action's reward. It may read current values, next values and observations.",
    'reward if Worn then -5 else 10',
  ],
  ['cost', "Subtracts from the action's reward. A model that has only `cost` lines is reported in costs.", 'cost 2.5'],
  ['for', 'Repeats lines, or a marginal of a scheme, for each value of its indices.', 'for i in 1..N { Up[i] = true }'],
  ['in', 'Gives an index its values, or tests whether a value is among some.', 'Cell in 1..3'],
  [
    'where',
    'Keeps only the turns of a loop for which a condition on its indices holds.',
    "for j in 1..N where j != i { Up[j]' = false }",
  ],
  [
    'if then',
    'Chooses between two numbers, values or distributions. Only the chosen one has to make sense.',
    'if Worn then 0.5 else 0.05',
  ],
  ['else', 'What holds when no earlier condition, row or branch does.', 'case { Worn => 0.5, else => 0.05 }'],
  [
    'case',
    'Chooses by the first condition that is true. Together they must cover every case.',
    'case { A and B => -60, A or B => 2, else => 10 }',
  ],
  [
    'table',
    'Plain numbers, values or distributions, by the values of some variables. `*` matches any value, and the first row that matches wins.',
    'table (Door, Lit) { left, * => [0.9, 0.1], else => uniform }',
  ],
  ['and', 'True if both sides are. The right side counts only where the left is true.', 'i > 1 and Up[i - 1]'],
  ['or', 'True if either side is. The right side counts only where the left is false.', 'i == 1 or Up[i - 1]'],
  ['not', 'True if the condition is false.', 'not Up[i]'],
  ['true false', 'A value of the type `bool`.', "Worn' = false"],
  [
    'sum',
    'The sum over a range, of numbers or of independent draws such as `bernoulli(p)`. In a reward its terms stay apart, so it costs little however many they are.',
    'sum(i in 1..N: if Up[i] then 1 else 0)',
  ],
  ['product', 'The product over a range.', 'product(i in 1..N: if Up[i] then 1 else 0.5)'],
  ['all', 'True if the condition holds for every index.', 'all(i in 1..N: Up[i])'],
  ['any', 'True if the condition holds for some index.', 'any(i in 1..N: not Up[i])'],
  ['min', 'The least of some numbers, or over a range.', "Cell' = min(Cell + 1, 6)"],
  ['max', 'The greatest of some numbers, or over a range.', "Cell' = max(Cell - 1, 0)"],
  [
    'scheme',
    'A way to simplify the belief, to be judged: the marginals to keep, or a density tree. A variable that is not named stands alone, so `{}` keeps no correlation.',
    'scheme Directed = {FM, F3} {F3, F4}',
  ],
  [
    'tree',
    'A density tree. It splits on variables, keeps the probability of each leaf, and spreads it evenly within the leaf.',
    'scheme Coarse = tree A { true => B, false => leaf }',
  ],
  [
    'leaf',
    'Ends a branch of a density tree. Values that a split leaves out are leaves too.',
    'scheme Nothing = tree leaf',
  ],
  ['budget', 'Limits the search for schemes, by `constraints`, `marginal` or `leaves`.', 'budget constraints 6'],
  [
    'constraints',
    'The most constraints that a scheme from the search may have: one for each set of variables within a marginal.',
    'budget constraints 6',
  ],
  ['marginal', 'The most variables in one marginal of a scheme from the search. Without it, 3.', 'budget marginal 2'],
  ['leaves', 'Also seeks the best density tree with this many leaves.', 'budget leaves 4'],
  [
    'require loss',
    "An error unless the loss is shown to be at most this: of the search's schemes, or of the named one.",
    'require loss(Directed) <= 0.5',
  ],
  [
    'from start',
    "The requirement is about the model's own initial belief. Without these words, it is about every initial belief.",
    'require loss from start <= 0.1',
  ],
]);

/** The built-in functions that are not keywords. */
export const FUNCTIONS: ReadonlyMap<string, Lesson> = lessons([
  [
    'bernoulli',
    'The distribution that is `true` with this probability. In arithmetic, it draws 1 or 0.',
    "Worn' ~ bernoulli(0.05)",
  ],
  [
    'binomial',
    'The number of successes in independent trials that each have this probability. The variable must have room for every count that can occur.',
    "Stock' ~ Stock - binomial(Stock, 0.1)",
  ],
  [
    'poisson',
    "The number of independent events, of which `rate` occur on average. The variable's largest value stands for that many or more.",
    "Calls ~ poisson(if Broken' then 4 else 0.5)",
  ],
  [
    'uniform',
    "The distribution that is even over all the variable's values, or over the ones in parentheses.",
    "Door' ~ uniform",
  ],
  ['abs', 'The absolute value.', 'abs(Cell - 3)'],
  ['floor', 'Rounds down to a whole number.', 'floor(N / 2)'],
  ['ceil', 'Rounds up to a whole number.', 'ceil(N / 2)'],
  ['round', 'Rounds to the nearest whole number, halves upwards.', 'round(N / 3)'],
  ['mod', 'The remainder of a division, with the sign of the divisor.', 'mod(Cell - 1, 7)'],
  ['pow', 'A power, the same as `a ^ b`.', 'pow(0.9, Age)'],
  ['sqrt', 'The square root.', 'sqrt(X ^ 2 + Y ^ 2)'],
  ['exp', 'The exponential function.', 'exp(-Distance / 2)'],
  ['log', 'The natural logarithm.', 'log(1 + Stock)'],
]);

/** Of a keyword or a built-in function. */
export function lessonFor(word: string): Lesson {
  return KEYWORDS.get(word) ?? FUNCTIONS.get(word)!;
}
