// Parses the text with a made-up name at the cursor, and proposes what can stand where the parser put that name.

import type { AstNode } from 'langium';
import type { CompletionProvider } from 'langium/lsp';
import { type CompletionItem, CompletionItemKind } from 'vscode-languageserver';
import type { Span } from '../../support/finding.ts';
import { quoteName } from '../../support/names.ts';
import { bind, type Bindings, isVariablePlace } from '../check/bind.ts';
import { choicesOf, expectedChoices } from '../check/choices.ts';
import { localsAt } from '../check/names.ts';
import { applyEdits, Issues } from '../findings.ts';
import * as ast from '../generated/ast.ts';
import { DECLARATION_WORDS, FUNCTIONS, KEYWORDS, lessonFor, STATEMENT_WORDS } from '../keywords.ts';
import { parse } from '../module.ts';
import { type Lexeme, lexemesIn } from '../syntax/scanner.ts';
import { describeEntity, describeLesson } from './describe.ts';
import { rangeOf } from './documents.ts';
import type { Entity } from './occurrences.ts';

const CURSOR = '_cursor_ǂ';
/** Describing a name takes a search of the file, so a long list goes without. */
const MOST_DESCRIBED = 200;

const OPERAND_WORDS = 'if case table not true false sum product all any min max';
const OPERATOR_WORDS = 'and or then else in where';
const WORDS_AFTER: ReadonlyMap<string, string> = new Map([
  ['budget', 'constraints marginal leaves'],
  ['require', 'loss'],
  ['loss', 'from'],
  ['from', 'start'],
  ['visible', 'state'],
]);

const KINDS: Readonly<Record<string, CompletionItemKind>> = {
  Constant: CompletionItemKind.Constant,
  Definition: CompletionItemKind.Function,
  Literal: CompletionItemKind.EnumMember,
  Scheme: CompletionItemKind.Struct,
};

interface Cursor {
  /** The part of a name that is already typed. */
  readonly span: Span;
  readonly previous: Lexeme | undefined;
  readonly startsLine: boolean;
  /** Open brackets of any kind. */
  readonly depth: number;
}

/** The likeliest first. */
interface Proposals {
  readonly entities?: readonly (Exclude<Entity, string> | undefined)[];
  readonly words?: string;
}

export const COMPLETION: CompletionProvider = {
  getCompletion(document, { position }) {
    const text = document.textDocument.getText();
    const cursor = cursorAt(text, document.textDocument.offsetAt(position));
    if (cursor === undefined) return undefined;
    // A name alone is not enough for the parser to begin a statement.
    const alone = bindWith(text, cursor.span, CURSOR);
    const bindings = alone.nodes.some(holdsCursor) ? alone : bindWith(text, cursor.span, `${CURSOR} = 0`);
    const range = rangeOf(document, { start: cursor.span.start, end: document.textDocument.offsetAt(position) });
    const items = itemsOf(proposalsAt(cursor, bindings), bindings).map((item, rank) => ({
      ...item,
      sortText: String(rank).padStart(6, '0'),
      textEdit: { range, newText: item.label },
    }));
    return { isIncomplete: false, items };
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
      if (lexeme.kind === 'sign') depth += Number('([{'.includes(lexeme.text)) - Number(')]}'.includes(lexeme.text));
    }
  }
  return { span, previous, depth, startsLine: /[\r\n]/.test(text.slice(previous?.end, span.start)) };
}

function holdsCursor(node: AstNode): boolean {
  if (ast.isPlainTable(node)) return node.rows?.includes(CURSOR);
  return (ast.isRequirement(node) ? node.scheme : (node as { name?: string }).name) === CURSOR;
}

function proposalsAt(cursor: Cursor, bindings: Bindings): Proposals {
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

/** Where no name can stand. */
function wordsAt({ previous, depth, startsLine }: Cursor): string {
  if (previous === undefined) return 'model';
  const following = WORDS_AFTER.get(previous.text);
  if (following !== undefined && depth === 0) return following;
  if (depth > 0) return OPERATOR_WORDS;
  if (startsLine) return DECLARATION_WORDS.join(' ');
  return previous.text === '=' ? 'tree for' : `at when ${OPERATOR_WORDS}`;
}

function proposalsFor(reference: ast.Reference, { previous, startsLine }: Cursor, bindings: Bindings): Proposals {
  const globals = [...bindings.globals.values()];
  const variables = globals.filter((node) => ast.isVariable(node));
  const states = variables.filter(({ $container }) => $container.kind === 'state');
  const outer = reference.$container;
  if (reference.$containerProperty === 'target') {
    const continues = !startsLine && previous?.text !== '{';
    return { entities: variables, words: `${STATEMENT_WORDS.join(' ')}${continues ? ` ${OPERATOR_WORDS}` : ''}` };
  }
  // After a mistake, the parser may make up the keyword that it missed.
  if (endsOperand(previous!)) return { words: OPERATOR_WORDS };
  if (reference.$containerProperty === 'columns') return { entities: variables };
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
  return {
    entities: [...values, ...localsAt(reference), ...readable, ...others],
    words: `${[...FUNCTIONS.keys()].join(' ')} ${OPERAND_WORDS}${isGuard(reference) ? ' else' : ''}`,
  };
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

function itemsOf({ entities = [], words = '' }: Proposals, bindings: Bindings): CompletionItem[] {
  const markdown = (value: string): CompletionItem['documentation'] => ({ kind: 'markdown', value });
  const named = entities
    .filter((entity) => entity?.name !== undefined && entity.name !== CURSOR)
    .map((entity) => entity!);
  return [
    ...named.map((entity) => ({
      label: quoteName(entity.name!),
      kind: KINDS[entity.$type] ?? CompletionItemKind.Variable,
      documentation: named.length > MOST_DESCRIBED ? undefined : markdown(describeEntity(entity, bindings)),
    })),
    ...words
      .split(' ')
      .filter(Boolean)
      .map((label) => ({
        label,
        kind: FUNCTIONS.has(label) ? CompletionItemKind.Function : CompletionItemKind.Keyword,
        documentation: markdown(describeLesson(lessonFor(label))),
      })),
  ];
}
