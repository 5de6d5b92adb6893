// The three kinds of block. After a mistake in one statement of a section, reading goes on with the next.

import { LIMITS } from '../../../support/limits.ts';
import { suggestion } from '../../../support/names.ts';
import { listed, quote } from '../../../support/words.ts';
import { type Findings, refuse, refuseSize } from '../../reading/findings.ts';
import {
  parseConstant,
  parseExpression,
  parseLiteral,
  parseObject,
  parseReference,
  refuseVector,
} from './expressions.ts';
import { Tokens } from './tokens.ts';
import type {
  Block,
  DomainBlock,
  Equation,
  Expression,
  FluentDeclaration,
  InstanceBlock,
  Name,
  ObjectList,
  Role,
  TypeDeclaration,
} from './tree.ts';

const ROLES: readonly Role[] = [
  'non-fluent',
  'state-fluent',
  'action-fluent',
  'observ-fluent',
  'interm-fluent',
  'derived-fluent',
];

/** By keyword, what reads the rest of a part of a block. */
type Parts = Record<string, (keyword: Name) => unknown>;

export function parseBlocks(text: string, base: number, findings: Findings): Block[] {
  const tokens = new Tokens(text, base);
  const blocks: Block[] = [];
  while (!tokens.atEnd) {
    const kind = oneOf(tokens, ['domain', 'non-fluents', 'instance']);
    const name = tokens.expectKind('name', `a name for the ${kind}`);
    blocks.push(kind === 'domain' ? parseDomain(name, tokens, findings) : parseInstance(kind, name, tokens, findings));
    tokens.accept(';');
  }
  return blocks;
}

function oneOf<Word extends string>(tokens: Tokens, words: readonly Word[]): Word {
  const { token } = tokens;
  if (words.includes(token.text as Word)) return tokens.take().text as Word;
  const advice = token.kind === 'name' ? suggestion(token.text, words) : '';
  if (advice !== '') refuse('syntax', `${quote(token.text)} is not known here.${advice}`, token);
  return tokens.unexpected(listed(words.map(quote), 'or'));
}

function parseParts(tokens: Tokens, parts: Parts): void {
  tokens.expect('{');
  while (!tokens.accept('}')) {
    if (tokens.atEnd) tokens.unexpected('"}"');
    const keyword = tokens.token;
    parts[oneOf(tokens, Object.keys(parts))](keyword);
    // Real files leave out the semicolon after a closing brace.
    if (!tokens.accept(';') && !tokens.at('}') && tokens.previous.text !== '}') tokens.expect(';');
  }
}

function parseSection<Item>(
  tokens: Tokens,
  findings: Findings,
  items: Item[],
  statement: (tokens: Tokens) => Item,
): void {
  tokens.expect('{');
  while (!tokens.accept('}')) {
    if (tokens.atEnd) tokens.unexpected('"}"');
    const outside = tokens.openBraces;
    const isRead = findings.attempt(() => (items.push(statement(tokens)), tokens.expect(';')));
    if (isRead) continue;
    while (!tokens.accept(';') && !tokens.atEnd && !(tokens.at('}') && tokens.openBraces <= outside)) tokens.take();
  }
}

/** What follows the keyword of a part that a block has at most once. */
function parseSetting<Value>(tokens: Tokens, keyword: Name, earlier: unknown, value: (tokens: Tokens) => Value): Value {
  if (earlier !== undefined) refuse('duplicate', `${quote(keyword.text)} is given twice.`, keyword);
  tokens.expect('=');
  return value(tokens);
}

function parseDomain(name: Name, tokens: Tokens, findings: Findings): DomainBlock {
  const block: DomainBlock = {
    kind: 'domain',
    name,
    types: [],
    objects: [],
    fluents: [],
    cpfs: [],
    constraints: [],
    terminations: [],
  };
  const cpfs = (): void => parseSection(tokens, findings, block.cpfs, parseCpf);
  const constraints = (): void => parseSection(tokens, findings, block.constraints, parseExpression);
  parseParts(tokens, {
    types: () => parseSection(tokens, findings, block.types, parseType),
    pvariables: () => parseSection(tokens, findings, block.fluents, parseFluent),
    cpfs,
    reward: (keyword) => (block.reward = parseSetting(tokens, keyword, block.reward, parseExpression)),
    'action-preconditions': constraints,
    'state-invariants': constraints,
    'state-action-constraints': constraints,
    termination: () => parseSection(tokens, findings, block.terminations, parseExpression),
    objects: () => parseSection(tokens, findings, block.objects, parseObjects),
    cdfs: cpfs,
    // They announce which features the domain uses, and change nothing.
    requirements: () => {
      tokens.accept('=');
      tokens.expect('{');
      if (!tokens.at('}')) tokens.list(() => tokens.expectKind('name', 'a requirement'));
      tokens.expect('}');
    },
  });
  return block;
}

function parseType(tokens: Tokens): TypeDeclaration {
  const name = tokens.expectKind('name', 'the name of a type');
  tokens.expect(':');
  if (tokens.at('[') || tokens.at('<')) refuseVector(name);
  if (!tokens.at('{'))
    return { name, definition: tokens.expectKind('name', '"object" or a list such as {@low, @high}') };
  return { name, definition: tokens.enclosed('{', () => tokens.list(() => parseMembers(tokens)).flat(), '}') };
}

/** `@low`, or `@1 .. @5`. */
function parseMembers(tokens: Tokens): Name[] {
  const member = (): Name => tokens.expectKind('member', 'a value such as @low');
  const first = member();
  if (!tokens.accept('..')) return [first];
  const [from, to] = [first, member()].map(({ text }) => Number(text.slice(1)));
  const span = tokens.since(first);
  if (!(Number.isInteger(from) && Number.isInteger(to) && from <= to)) {
    refuse('syntax', 'A range runs from one whole number up to another, as in @1 .. @5.', span);
  }
  refuseSize('values in the ranges of this file', (tokens.valuesInRanges += to - from + 1), LIMITS.values, span);
  return Array.from({ length: to - from + 1 }, (_, at) => ({ ...span, text: `@${from + at}` }));
}

function parseFluent(tokens: Tokens): FluentDeclaration {
  const type = (): Name => tokens.expectKind('name', 'a type');
  const name = tokens.expectKind('name', 'the name of a fluent');
  const parameters = tokens.at('(') ? tokens.enclosed('(', () => tokens.list(type), ')') : [];
  refuseSize('parameters', parameters.length, LIMITS.parameters, name);
  tokens.expect(':');
  tokens.expect('{');
  const role = oneOf(tokens, ROLES);
  tokens.expect(',');
  const range = type();
  let initial: Expression | null = null;
  while (tokens.accept(',')) {
    const setting = oneOf(tokens, ['default', 'level']);
    tokens.expect('=');
    const value = parseConstant(tokens);
    // Levels order the intermediate fluents, and so does what each of them reads.
    if (setting === 'default') initial = value;
  }
  tokens.expect('}');
  return { name, parameters, role, range, default: initial };
}

function parseCpf(tokens: Tokens): Equation {
  const target = parseReference(tokens);
  tokens.expect('=');
  return { target, value: parseExpression(tokens) };
}

function parseObjects(tokens: Tokens): ObjectList {
  const type = tokens.expectKind('name', 'a type');
  tokens.expect(':');
  const objects = (): Name[] => (tokens.at('}') ? [] : tokens.list(() => parseObject(tokens, 'the name of an object')));
  return { type, objects: tokens.enclosed('{', objects, '}') };
}

/** `f(a) = 2`, or `f(a)` for true and `~f(a)` for false. */
function parseFact(tokens: Tokens): Equation {
  const isNegated = tokens.accept('~');
  const target = parseReference(tokens);
  if (!isNegated && tokens.accept('=')) return { target, value: parseConstant(tokens) };
  return { target, value: { kind: 'literal', type: 'bool', value: Number(!isNegated), ...tokens.since(target) } };
}

function parseInstance(kind: InstanceBlock['kind'], name: Name, tokens: Tokens, findings: Findings): InstanceBlock {
  const block: InstanceBlock = { kind, name, objects: [], nonFluents: [], initialState: [], terminations: [] };
  const blockName = (): Name => tokens.expectKind('name', 'the name of a block');
  const shared: Parts = {
    domain: (keyword) => (block.domain = parseSetting(tokens, keyword, block.domain, blockName)),
    objects: () => parseSection(tokens, findings, block.objects, parseObjects),
    'non-fluents': (keyword) =>
      kind === 'instance' && tokens.at('=')
        ? (block.nonFluentsBlock = parseSetting(tokens, keyword, block.nonFluentsBlock, blockName))
        : parseSection(tokens, findings, block.nonFluents, parseFact),
  };
  const own: Parts = {
    'init-state': () => parseSection(tokens, findings, block.initialState, parseFact),
    'max-nondef-actions': (keyword) =>
      (block.concurrency = parseSetting(tokens, keyword, block.concurrency, parseLiteral)),
    discount: (keyword) => (block.discount = parseSetting(tokens, keyword, block.discount, parseLiteral)),
    horizon: (keyword) => {
      block.horizon = parseSetting(tokens, keyword, block.horizon, () => {
        if (!tokens.accept('terminate-when')) return parseLiteral(tokens);
        block.terminations.push(parseExpression(tokens));
        return { kind: 'literal', type: 'real', value: Infinity, ...tokens.since(keyword) };
      });
    },
  };
  parseParts(tokens, kind === 'instance' ? { ...shared, ...own } : shared);
  return block;
}
