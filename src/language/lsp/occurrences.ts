import type { AstNode } from 'langium';
import type { Span } from '../../support/finding.ts';
import { bind, type Bindings, type Meaning } from '../check/bind.ts';
import { Issues } from '../findings.ts';
import * as ast from '../generated/ast.ts';
import { lexemesIn, nameOf } from '../syntax/scanner.ts';
import { nameSpan, propertySpan } from '../syntax/spans.ts';

/** What a name stands for: its declaration, the first listing of a value, or the name of a built-in function. */
export type Entity = Meaning | ast.Source | ast.Action | ast.Scheme;

export interface Occurrence extends Span {
  readonly entity: Entity;
  readonly isDeclaration: boolean;
}

export interface NameIndex {
  readonly bindings: Bindings;
  /** In the order of the text. */
  readonly occurrences: readonly Occurrence[];
  /** How many names are declared a second time. */
  readonly duplicates: number;
}

/** Words that in a row of a table are never a named value. */
const ROW_WORDS = new Set(['else', 'uniform', 'true', 'false']);

/** Works on the partial tree of a file with syntax errors too. */
export function indexNames(source: ast.Source): NameIndex {
  const issues = new Issues();
  const bindings = bind(source, issues);
  const duplicates = issues.list().filter(({ code }) => code === 'duplicate').length;
  const occurrences = bindings.nodes.flatMap((node) => occurrencesIn(node, bindings));
  return { bindings, duplicates, occurrences: occurrences.sort((a, b) => a.start - b.start) };
}

function occurrencesIn(node: AstNode, { meanings, values, schemes }: Bindings): Occurrence[] {
  const found = ({ start, end }: Span, entity: Entity | undefined, isDeclaration = false): Occurrence[] =>
    entity === undefined ? [] : [{ start, end, entity, isDeclaration }];
  if (ast.isPlainTable(node)) {
    if (node.rows === undefined) return [];
    const occurrences: Occurrence[] = [];
    for (const lexeme of lexemesIn(node.$cstNode!.root.fullText, propertySpan(node, 'rows'))) {
      const isName = lexeme.kind === 'string' || (lexeme.kind === 'word' && !ROW_WORDS.has(lexeme.text));
      if (isName) occurrences.push(...found(lexeme, values.get(nameOf(lexeme.text))));
    }
    return occurrences;
  }
  if (ast.isRequirement(node)) return found(propertySpan(node, 'scheme'), schemes.get(node.scheme!));
  const { name } = node as { name?: string };
  if (name === undefined) return [];
  if (ast.isReference(node)) return found(nameSpan(node), meanings.get(node));
  if (!ast.isLiteral(node)) return found(nameSpan(node), node as Entity, true);
  const isListing = ast.isEnumeration(node.$container) && !ast.isMembership(node.$container.$container);
  return found(nameSpan(node), values.get(name), isListing);
}

/** A cursor just after a name still means it. */
export function occurrenceAt({ occurrences }: NameIndex, offset: number): Occurrence | undefined {
  return occurrences.findLast(({ start, end }) => start <= offset && offset <= end);
}

export function occurrencesOf({ occurrences }: NameIndex, entity: Entity): Occurrence[] {
  return occurrences.filter((occurrence) => occurrence.entity === entity);
}
