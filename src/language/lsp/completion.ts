// Parses the text with a made-up name at the cursor, and proposes what can stand where the parser put that name.

import { type AstNode, AstUtils } from 'langium';
import type { CompletionProvider } from 'langium/lsp';
import type { Span } from '../../support/finding.ts';
import { AGGREGATES } from '../builtins.ts';
import { bind, type Bindings, isVariablePlace } from '../check/bind.ts';
import { choicesOf, expectedChoices } from '../check/choices.ts';
import { localsAt } from '../check/names.ts';
import { applyEdits, Issues } from '../findings.ts';
import * as ast from '../generated/ast.ts';
import { DECLARATION_WORDS, FUNCTIONS, KEYWORDS, STATEMENT_WORDS } from '../keywords.ts';
import { parse } from '../module.ts';
import { type Lexeme, lexemesIn, nestingOf } from '../syntax/scanner.ts';
import { itemsOf, type Proposals } from './completion-items.ts';
import { rangeOf } from './documents.ts';

const CURSOR = '_cursor_ǂ';
/** What follows the cursor where a name is changed that has its brackets or its prime already. */
const GOES_ON = /^[\p{ID_Continue}"([']/u;

const OPERAND_WORDS = `if case table not true false ${AGGREGATES.join(' ')}`;
const OPERATOR_WORDS = 'and or then else in where';
const WORDS_AFTER: ReadonlyMap<string, string> = new Map([
  ['budget', 'constraints marginal leaves'],
  ['require', 'loss'],
  ['loss', 'from'],
  ['from', 'start'],
  ['visible', 'state'],
]);

interface Cursor {
  /** The part of a name that is already typed. */
  readonly span: Span;
  readonly previous: Lexeme | undefined;
  readonly startsLine: boolean;
  /** Open brackets of any kind. */
  readonly depth: number;
}

export const COMPLETION: CompletionProvider = {
  getCompletion(document, { position }) {
    const text = document.textDocument.getText();
    const offset = document.textDocument.offsetAt(position);
    const cursor = cursorAt(text, offset);
    if (cursor === undefined) return undefined;
    // A name alone is not enough for the parser to begin a statement.
    const alone = bindWith(text, cursor.span, CURSOR);
    const bindings = alone.nodes.some(holdsCursor) ? alone : bindWith(text, cursor.span, `${CURSOR} = 0`);
    const range = rangeOf(document, { start: cursor.span.start, end: offset });
    const proposals = proposalsAt(cursor, bindings);
    const entities = proposals.entities?.filter((entity) => entity?.name !== CURSOR);
    const isBare = GOES_ON.test(text.slice(offset, offset + 2));
    return { isIncomplete: false, items: itemsOf({ ...proposals, entities }, bindings, range, isBare) };
  },
};

function bindWith(text: string, span: Span, inserted: string): Bindings {
  return bind(parse<ast.Source>(applyEdits(text, [{ span, text: ` ${inserted} ` }])).value, new Issues());
}

/** Undefined within a comment or a number. */
function cursorAt(text: string, offset: number): Cursor | undefined {
  let span: Span = { start: offset, end: offset };
  let previous: Lexeme | undefined;
  let depth = 0;
  for (const lexeme of lexemesIn(text, { start: 0, end: offset })) {
    if (lexeme.end >= offset && lexeme.kind !== 'sign') {
      if (lexeme.kind !== 'word' && !lexeme.text.startsWith('"')) return undefined;
      span = lexeme.kind === 'unknown' ? { start: lexeme.start, end: offset } : lexeme;
    } else if (lexeme.kind !== 'comment') {
      previous = lexeme;
      depth += nestingOf(lexeme);
    }
  }
  return { span, previous, depth, startsLine: /[\r\n]/.test(text.slice(previous?.end, span.start)) };
}

function holdsCursor(node: AstNode): boolean {
  if (ast.isPlainTable(node)) return node.rows?.includes(CURSOR);
  return (ast.isRequirement(node) ? node.scheme : (node as { name?: string }).name) === CURSOR;
}

function proposalsAt(cursor: Cursor, bindings: Bindings): Proposals {
  if (cursor.previous === undefined) return { words: 'model' };
  if (cursor.previous.text === ':' && cursor.depth === 0) return typesIn(bindings);
  const node = bindings.nodes.find(holdsCursor);
  const values = (names: Iterable<string> = bindings.values.keys()): Proposals['entities'] =>
    [...names].map((name) => bindings.values.get(name));
  // After an action's name, the parser makes up the brace of its block.
  const isOutsideBlock = node?.$containerProperty === 'target' && cursor.depth === 0;
  if (node === undefined || isOutsideBlock) return { words: wordsAt(cursor) };
  if (ast.isReference(node)) return proposalsFor(node, cursor, bindings);
  if (ast.isRequirement(node)) return { entities: [...bindings.schemes.values()] };
  if (ast.isPlainTable(node)) return { entities: values(), words: 'true false else uniform' };
  if (ast.isLiteral(node) && ast.isSplitBranch(node.$container)) {
    const choices = choicesOf(node.$container.$container.variable, bindings);
    return choices ? { entities: values(choices.names), words: 'else' } : { words: 'true false else' };
  }
  const isMember = ast.isLiteral(node) && ast.isMembership(node.$container.$container);
  return isMember ? { entities: values(expectedChoices(node.$container, bindings)?.names) } : {};
}

/** A variable can borrow the values of one that lists its own. */
function typesIn({ globals }: Bindings): Proposals {
  const listsValues = (node: AstNode): boolean => {
    const domain = ast.isVariable(node) ? node.$container.domain : undefined;
    return ast.isEnumeration(domain) || (ast.isRange(domain) && domain.to !== undefined);
  };
  return { words: 'bool', entities: [...globals.values()].filter(listsValues), wordsFirst: true };
}

/** Where no name can stand. */
function wordsAt({ previous, depth, startsLine }: Cursor): string {
  const following = WORDS_AFTER.get(previous!.text);
  if (following !== undefined && depth === 0) return following;
  if (depth > 0) return OPERATOR_WORDS;
  if (startsLine) return DECLARATION_WORDS.join(' ');
  return previous!.text === '=' ? 'tree for' : `at when ${OPERATOR_WORDS}`;
}

function proposalsFor(reference: ast.Reference, { previous, startsLine }: Cursor, bindings: Bindings): Proposals {
  const globals = [...bindings.globals.values()];
  const variables = globals.filter((node) => ast.isVariable(node));
  const states = variables.filter(({ $container }) => $container.kind === 'state');
  const outer = reference.$container;
  if (reference.$containerProperty === 'target') {
    const continues = !startsLine && previous?.text !== '{';
    const words = `${STATEMENT_WORDS.join(' ')}${continues ? ` ${OPERATOR_WORDS}` : ''}`;
    const isInitial = AstUtils.getContainerOfType(reference, ast.isNetwork)?.kind === 'initial';
    return isInitial ? { entities: states, words, use: 'current' } : { entities: variables, words, use: 'next' };
  }
  // After a mistake, the parser may make up the keyword that it missed.
  if (endsOperand(previous!)) return { words: OPERATOR_WORDS };
  const use = isInSensor(reference, bindings) ? 'next' : 'current';
  if (reference.$containerProperty === 'columns') return { entities: variables, use };
  if (isVariablePlace(reference)) {
    return {
      entities: states.filter(({ $container }) => !$container.visible),
      words: ast.isSplit(outer) ? 'leaf' : '',
    };
  }
  if (ast.isRange(outer) && outer.to === undefined && !ast.isAction(outer.$container)) {
    return { entities: [...localsAt(reference), ...globals], words: 'bool' };
  }
  const choices = expectedChoices(reference, bindings);
  const values = [...(choices?.names ?? [])].map((name) => bindings.values.get(name));
  const others = choices === undefined ? [...bindings.values.values()] : [];
  const readable = isInCondition(reference)
    ? globals.filter((node) => !ast.isVariable(node) || node.$container.visible)
    : globals;
  const functions = [...FUNCTIONS.keys()].filter((name) => !ast.isDefinition(bindings.globals.get(name)));
  return {
    entities: [...values, ...localsAt(reference), ...readable, ...others],
    words: `${functions.join(' ')} ${OPERAND_WORDS}${isGuard(reference) ? ' else' : ''}`,
    use,
  };
}

/** An observation depends on next values alone. */
function isInSensor(reference: ast.Reference, { globals }: Bindings): boolean {
  const assigned = globals.get(AstUtils.getContainerOfType(reference, ast.isAssignment)?.target?.name ?? '');
  return ast.isVariable(assigned) && assigned.$container.kind === 'observation';
}

function endsOperand({ kind, text }: Lexeme): boolean {
  return kind === 'sign' ? ")]}'".includes(text) : !KEYWORDS.has(text);
}

function isInCondition({ $containerProperty, $container }: AstNode): boolean {
  return $containerProperty === 'condition' || ($container !== undefined && isInCondition($container));
}

function isGuard({ $containerProperty, $container }: ast.Reference): boolean {
  return $containerProperty === 'guard' && ($container.$container as ast.Choice).kind === 'case';
}
