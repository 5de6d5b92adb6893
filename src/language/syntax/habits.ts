// Ways of writing that other languages allow, and what to write instead.

import type { Span } from '../../support/finding.ts';

export const DEFINE_OUTSIDE = 'Write a definition outside the block, with any index as a parameter: def p(i) = ...';

/** Each pattern is matched against the line of an error, in which `‸` marks where the parser stopped. */
const HABITS: readonly (readonly [line: RegExp, advice: string])[] = [
  [
    /^\s*(?:(?:model|action)\s+\w+‸-|(?:visible\s+)?(?:state|observation)\s(?:[^:]*‸-|.*\{.*\p{L}‸?-))/u,
    'A name with a hyphen goes in double quotes: "go-left".',
  ],
  [/^\s*model\s+\S+\s+‸\p{L}/u, 'A name with a space goes in double quotes.'],
  [/^\s*model\s+\S+\s*‸\{/, 'A model needs no braces around it.'],
  [/^\s*‸hidden\b/, 'A state variable is hidden unless it is declared visible.'],
  [/^\s*‸--/, 'A comment starts with `//`.'],
  [/\}\s*for\s.*\.\..*‸(?:and\s+)?-?\d/, 'A loop has one range, so write the marginal once for each.'],
  [
    /\{[^{}]*\[[^[\]]*‸\.\./,
    "List these variables one by one. In a marginal, a family's name alone is all its members.",
  ],
  [/(?:^|\{)\s*(?:let|var|val|local)\s+‸\p{L}/u, `A block has no names of its own. ${DEFINE_OUTSIDE}`],
  [/(?:^|\{)\s*‸if\b/, "An `if` gives a value, so it goes on the right: X' = if A then 1 else X."],
  [/‸(?:elif|elsif|elseif)\b/, 'Write `else if`.'],
  [/‸not\s+in\b/, 'Write not (x in ...).'],
  [/‸mod\b/, 'Write mod(a, b).'],
  [/‸xor\b/, 'Write a != b.'],
  [/\bcount\s*\(.*‸/, 'To count, write sum(i in 1..N: if ... then 1 else 0).'],
  [/\b(?:sum|product|all|any)\s*\((?!\s*\S+\s+in\b).*‸/, 'The form is: sum(i in 1..N: ...)'],
  [/\buniform\s*\([^()]*‸\.\./, 'uniform takes a list of values, such as uniform(0, 1, 2), or none for all.'],
  [/\bconst\b.*=\s*‸\[/, 'There are no lists. Write def p(i) = case { i == 1 => 0.2, else => 0.7 }.'],
  [/~\s*‸\[/, 'Outside a table, a distribution names its values: {left: 0.2, right: 0.8}.'],
  [/\]\s*‸\[/, 'Several indices share one bracket: Link[i, j].'],
  [/‸'\p{L}[\w-]*'/u, 'A value needs no quotes.'],
  [/\d[_ ]‸?\d{3}\b.*‸|\d[_ ]‸\d{3}\b/, 'Digits are not grouped.'],
  [/\d‸\(|(?<![\w.])\d+(?![eE][+-]?\d)\p{L}\w*\s*‸/u, 'A product needs its `*`.'],
];

/** How each rule of the grammar is written, by example. */
const FORMS: Readonly<Record<string, string>> = {
  Source: 'model Tiger',
  Setting: 'horizon 7, or discount 0.95',
  Constant: 'const N = 4',
  Definition: 'def twice(x) = 2 * x',
  Variables: 'state Door: {left, right}',
  Variable: 'state Up[1..N]: bool',
  Network: 'initial { ... }, or default { ... }',
  Action: 'action Wait { ... }, or action Reboot[i in 1..N] at 2..3 { ... }',
  Budget: 'budget constraints 6',
  Requirement: 'require loss <= 0.5, or require loss(Scheme) from start <= 0.5',
  Statement: "X' = value, X' ~ distribution, reward 10, or for i in 1..N { ... }",
  For: 'for i in 1..N { ... }',
  Payoff: 'reward 10',
  Assignment: "X' = value, or X' ~ distribution",
  Scheme: 'scheme Name = {A, B} {B, C}',
  Projection: '{A, B} {B, C}',
  SchemeLoop: '{A[i], B[i]} for i in 1..N',
  Tree: 'tree A { true => B, false => leaf }',
  If: 'if condition then a else b',
  Case: 'case { condition => a, else => b }',
  Weights: '{left: 0.2, right: 0.8}',
  Aggregate: 'sum(i in 1..N: ...)',
  PlainTable: 'table (A, B) { true, * => 1, else => 0 }',
};

/** Within these, the form of what lies around them is no help. */
const FORMLESS = ['Reference', 'Primary'];

export function habitAt(text: string, { start }: Span, reach: number): string | undefined {
  const before = /[^\r\n]*$/.exec(text.slice(Math.max(0, start - reach), start))![0];
  const after = /^[^\r\n]*/.exec(text.slice(start, start + reach))![0];
  return HABITS.find(([line]) => line.test(`${before}‸${after}`))?.[1];
}

/** `rules` are those that the parser was in, the innermost last. */
export function formWithin(rules: readonly string[]): string | undefined {
  const rule = rules.findLast((name) => name in FORMS || FORMLESS.includes(name));
  return rule !== undefined && rule in FORMS ? `The form is: ${FORMS[rule]}` : undefined;
}
