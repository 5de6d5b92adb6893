// Precedence climbing. As in rddlsim, "~" binds as tightly as a sign, and the body of an aggregate and the last branch
// of an "if" reach as far to the right as they can.

import { LIMITS } from '../../../support/limits.ts';
import { refuse, refuseSize } from '../../reading/findings.ts';
import { parseNumber } from '../../reading/numbers.ts';
import type { Tokens } from './tokens.ts';
import type { Arm, Binding, Expression, Literal, Name, Reference } from './tree.ts';

const LOOSEST_FIRST = ['<=>', '=>', '|', '^ &', '== ~= < <= > >=', '+ -', '* /'];
const PRECEDENCE = new Map(LOOSEST_FIRST.flatMap((marks, level) => marks.split(' ').map((mark) => [mark, level])));
/** A run of one of these is one node, so that a long sum is not a deep tree. */
const ASSOCIATIVE = new Set(['|', '^', '+', '*']);

const NAMED_LITERALS = new Map<string, Pick<Literal, 'type' | 'value'>>([
  ['true', { type: 'bool', value: 1 }],
  ['false', { type: 'bool', value: 0 }],
  ['pos-inf', { type: 'real', value: Infinity }],
  ['neg-inf', { type: 'real', value: -Infinity }],
]);

const KEYWORDS = new Set(['then', 'else', 'case', 'default', 'otherwise']);

export function parseExpression(tokens: Tokens, depth = 0, loosest = 0): Expression {
  const first = tokens.token;
  let left = parseOperand(tokens, depth + 1);
  let run = { text: '', operands: [left] };
  while ((PRECEDENCE.get(tokens.token.text) ?? -1) >= loosest) {
    const mark = tokens.take();
    let right = parseExpression(tokens, depth + 1, PRECEDENCE.get(mark.text)! + 1);
    if (mark.text === '-') right = { kind: 'call', name: mark, operands: [right], ...tokens.since(mark) };
    const text = mark.text === '-' ? '+' : mark.text === '&' ? '^' : mark.text;
    if (run.text === text && ASSOCIATIVE.has(text)) run.operands.push(right);
    else {
      run = { text, operands: [left, right] };
      depth++;
    }
    left = { kind: 'call', name: { ...mark, text }, operands: run.operands, ...tokens.since(first) };
  }
  return left;
}

function parseOperand(tokens: Tokens, depth: number): Expression {
  const first = tokens.token;
  refuseSize('levels of nesting', depth, LIMITS.depth, first);
  const inner = (): Expression => parseExpression(tokens, depth);
  const call = (operands: Expression[]): Expression => ({
    kind: 'call',
    name: first,
    operands,
    ...tokens.since(first),
  });

  if (first.kind === 'number' || NAMED_LITERALS.has(first.text)) return parseLiteral(tokens);
  if (first.kind === 'variable') return { ...tokens.take(), kind: 'variable' };
  if (tokens.at('(')) return tokens.enclosed('(', inner, ')');
  if (tokens.at('[')) return tokens.enclosed('[', inner, ']');
  if (tokens.accept('~') || tokens.accept('-') || tokens.accept('+')) return call([parseOperand(tokens, depth + 1)]);
  if (tokens.at('<')) refuseVector(first);
  if (first.kind === 'member' || tokens.at('$')) return parseReference(tokens, depth);
  if (first.kind !== 'name' || KEYWORDS.has(first.text)) tokens.unexpected('an expression');

  if (tokens.accept('if')) {
    const condition = inner();
    tokens.expect('then');
    const whenTrue = inner();
    tokens.expect('else');
    return call([condition, whenTrue, inner()]);
  }
  if (tokens.accept('switch')) {
    const selector = tokens.enclosed('(', inner, ')');
    const arms = tokens.enclosed('{', () => tokens.list(() => parseCase(tokens, depth)), '}');
    return { kind: 'switch', selector, arms, ...tokens.since(first) };
  }
  const following = tokens.peek().text;
  if (following === '_') {
    tokens.take();
    tokens.take();
    const bindings = tokens.enclosed('{', () => tokens.list(() => parseBinding(tokens)), '}');
    return {
      kind: 'aggregate',
      name: first,
      bindings,
      body: parseExpression(tokens, depth + bindings.length),
      ...tokens.since(first),
    };
  }
  if (following === '[') {
    tokens.take();
    return call(tokens.enclosed('[', () => tokens.list(inner), ']'));
  }
  if (following === '(' && /^(?:Unnorm)?Discrete$/.test(first.text)) return parseDiscrete(tokens, depth);
  if (following === '(' && DISTRIBUTIONS.has(first.text)) {
    tokens.take();
    if (first.text === 'Multinomial') refuseVector(first);
    return call(tokens.enclosed('(', () => tokens.list(inner), ')'));
  }
  return parseReference(tokens, depth);
}

/** Those that take round brackets like a fluent, whether or not their values are finitely many. */
export const DISTRIBUTIONS: ReadonlySet<string> = new Set(
  `KronDelta DiracDelta Bernoulli Binomial Uniform Normal Exponential Poisson Geometric NegativeBinomial Weibull Gamma Beta
  Pareto Student Gumbel Laplace Cauchy Gompertz ChiSquare Kumaraswamy Dirichlet Multinomial MultivariateNormal
  MultivariateStudent`.split(/\s+/),
);

export function refuseVector(place: Name): never {
  refuse('unsupported', 'Vectors and structures are not supported. Declare a fluent for each of the parts.', place);
}

export function parseLiteral(tokens: Tokens): Literal {
  const first = tokens.token;
  const sign = tokens.accept('-') ? -1 : 1;
  const named = NAMED_LITERALS.get(tokens.token.text);
  const word = named === undefined ? tokens.expectKind('number', 'a number') : tokens.take();
  const { type, value } = named ?? {
    type: /^\d+$/.test(word.text) ? 'int' : 'real',
    value: parseNumber(word.text, word),
  };
  return { kind: 'literal', type, value: sign * value + 0, ...tokens.since(first) };
}

/** A literal, an object or a member of an enumeration. */
export function parseConstant(tokens: Tokens): Expression {
  const { kind, text } = tokens.token;
  if (text === '<' || text === '(' || text === '[') refuseVector(tokens.token);
  if (kind === 'number' || text === '-' || NAMED_LITERALS.has(text)) return parseLiteral(tokens);
  const name = parseObject(tokens, 'a value');
  return { kind: 'reference', name, isPrimed: false, operands: [], ...tokens.since(name) };
}

/** rddlsim lets "$" mark a name as that of an object. */
export function parseObject(tokens: Tokens, expected: string): Name {
  tokens.accept('$');
  return tokens.token.kind === 'member' ? tokens.take() : tokens.expectKind('name', expected);
}

export function parseReference(tokens: Tokens, depth = 0): Reference {
  const name = parseObject(tokens, 'the name of a fluent');
  const isPrimed = tokens.accept("'");
  const operands = tokens.at('(')
    ? tokens.enclosed('(', () => tokens.list(() => parseExpression(tokens, depth)), ')')
    : [];
  if (tokens.at('.')) refuseVector(tokens.token);
  return { kind: 'reference', name, isPrimed, operands, ...tokens.since(name) };
}

function parseBinding(tokens: Tokens): Binding {
  const variable = tokens.expectKind('variable', 'a variable such as ?x');
  tokens.expect(':');
  return { variable, type: tokens.expectKind('name', 'a type') };
}

function parseCase(tokens: Tokens, depth: number): Arm {
  if (!tokens.at('case') && !tokens.at('default')) tokens.unexpected('"case" or "default"');
  const label = tokens.take().text === 'case' ? parseOperand(tokens, depth + 1) : null;
  tokens.expect(':');
  return { label, value: parseExpression(tokens, depth) };
}

function parseDiscrete(tokens: Tokens, depth: number): Expression {
  const name = tokens.take();
  tokens.expect('(');
  const type = tokens.expectKind('name', 'a type');
  tokens.expect(',');
  const arms = tokens.list(() => {
    const label = parseConstant(tokens);
    tokens.expect(':');
    return { label, value: tokens.accept('otherwise') ? null : parseExpression(tokens, depth) };
  });
  tokens.expect(')');
  return { kind: 'discrete', name, type, arms, ...tokens.since(name) };
}
