// The lexemes of a file, each with what the formatter must know of its place in the syntax tree.

import { type AstNode, type CstNode, isCompositeCstNode } from 'langium';
import { nodesOf } from '../check/names.ts';
import * as ast from '../generated/ast.ts';
import { type Lexeme, lexemesIn } from './scanner.ts';

export interface Piece extends Lexeme {
  /** No space goes on that side. */
  readonly gluesLeft: boolean;
  readonly gluesRight: boolean;
  /** It begins a declaration, a statement or a row, so on a new line it is not indented as a continuation. */
  readonly beginsItem: boolean;
  readonly beginsLine: boolean;
}

/** Braces around lines and branches have a space inside. Those around sets and distributions have none. */
const PADDED = new Set(['Block', 'Choice', 'Split']);

/** The node that each token belongs to, by its offset. */
function ownersOf(root: CstNode): Map<number, AstNode> {
  const owners = new Map<number, AstNode>();
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (!isCompositeCstNode(node)) owners.set(node.offset, node.astNode);
    else for (const child of node.content) pending.push(child);
  }
  return owners;
}

/** A block stays on one line if it is on one line and holds at most one statement. */
function layoutOf(source: ast.Source): { items: Set<number>; lines: Set<number> } {
  const startOf = (node: AstNode): number => node.$cstNode!.offset;
  const items = new Set([source, ...source.declarations].map(startOf));
  const lines = new Set(items);
  for (const node of nodesOf(source)) {
    if (!ast.isBlock(node) || node.statements.length === 0) continue;
    const { range, end } = node.$cstNode!;
    for (const statement of node.statements) items.add(startOf(statement));
    if (range.start.line === range.end.line && isShort(node)) continue;
    for (const offset of [...node.statements.map(startOf), end - 1]) lines.add(offset);
  }
  return { items, lines };
}

function isShort({ statements }: ast.Block): boolean {
  return statements.length < 2 && statements.every((statement) => !ast.isFor(statement) || isShort(statement.body));
}

/** Of a file without syntax errors. */
export function* piecesOf(source: ast.Source): Generator<Piece> {
  const { root } = source.$cstNode!;
  const owners = ownersOf(root);
  const { items, lines } = layoutOf(source);
  let rowDepth = 0;
  for (const lexeme of lexemesIn(root.fullText)) {
    const { text, start } = lexeme;
    const owner = owners.get(start);
    const isInRows = rowDepth > 0 || (text === '{' && ast.isPlainTable(owner));
    if (isInRows && text === '{') rowDepth++;
    const isPadded = isInRows ? rowDepth === 1 : PADDED.has(owner?.$type ?? '');
    const isSign = /^[-+]$/.test(text) && (isInRows || ast.isPrefix(owner) || ast.isLiteral(owner));
    const followsName =
      /^[([]$/.test(text) && !isInRows && !ast.isGroup(owner) && !(text === '(' && ast.isPlainTable(owner));
    yield {
      ...lexeme,
      gluesLeft: followsName || /^([,:)\]']|\.\.)$/.test(text) || (text === '}' && !isPadded),
      gluesRight: isSign || /^([([]|\.\.)$/.test(text) || (text === '{' && !isPadded),
      beginsItem: items.has(start) || rowDepth === 1,
      beginsLine: lines.has(start),
    };
    if (isInRows && text === '}') rowDepth--;
  }
}
