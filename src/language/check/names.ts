import { type AstNode, AstUtils } from 'langium';
import type { Issues } from '../findings.ts';
import type * as ast from '../generated/ast.ts';
import { nameSpan } from '../syntax/spans.ts';
import { loopOf } from './scheme-loops.ts';

export type Global = ast.Constant | ast.Definition | ast.Variable;
export type Local = ast.Parameter | ast.Index;

/** What a file declares. Actions, schemes and values each have a name space of their own. */
export interface Names {
  readonly globals: ReadonlyMap<string, Global>;
  readonly schemes: ReadonlyMap<string, ast.Scheme>;
  /** A name is one value, however many variables list it. This holds its first listing. */
  readonly values: ReadonlyMap<string, ast.Literal>;
}

type Named = AstNode & { readonly name?: string };

export function declarationsOf<Type extends ast.Declaration['$type']>(
  source: ast.Source,
  type: Type,
): Extract<ast.Declaration, { $type: Type }>[] {
  return source.declarations.filter((node): node is Extract<ast.Declaration, { $type: Type }> => node.$type === type);
}

/** The first node of each name. The others are reported. */
export function byName<Node extends Named>(nodes: readonly Node[], issues: Issues): Map<string, Node> {
  const found = new Map<string, Node>();
  for (const node of nodes) {
    if (node.name === undefined) continue;
    const first = found.get(node.name);
    if (first === undefined) found.set(node.name, node);
    else issues.add('duplicate', nameSpan(node), `${node.name} is already declared, on line ${lineOf(first)}.`);
  }
  return found;
}

export function lineOf(node: AstNode): number {
  return (node.$cstNode?.range.start.line ?? 0) + 1;
}

export function collectNames(source: ast.Source, nodes: readonly AstNode[], issues: Issues): Names {
  const globals = source.declarations.flatMap((node): Global[] => {
    if (node.$type === 'Variables') return node.variables;
    return node.$type === 'Constant' || node.$type === 'Definition' ? [node] : [];
  });
  byName(declarationsOf(source, 'Action'), issues);
  const values = new Map<string, ast.Literal>();
  for (const node of nodes) {
    if (node.$type !== 'Enumeration' || node.$container?.$type === 'Membership') continue;
    for (const [name, literal] of byName((node as ast.Enumeration).members, issues)) {
      if (!values.has(name)) values.set(name, literal);
    }
  }
  return { globals: byName(globals, issues), schemes: byName(declarationsOf(source, 'Scheme'), issues), values };
}

/** The parameters and indices that can be used at a node, the innermost first. */
export function localsAt(node: AstNode): Local[] {
  const locals: Local[] = [];
  for (let inner = node, outer = node.$container; outer !== undefined; inner = outer, outer = outer.$container) {
    // While it is being typed, one may have no name yet.
    for (const local of localsFor(outer, inner)) if (local.name !== undefined) locals.push(local);
  }
  return locals;
}

function localsFor(outer: AstNode, inner: AstNode): readonly Local[] {
  if (outer.$type === 'Definition') return (outer as ast.Definition).parameters;
  // An index may use the ones before it, as in `i in 1..N, j in 1..i`.
  if (outer.$type === 'Loop') {
    return (outer as ast.Loop).indices.slice(0, inner.$type === 'Index' ? inner.$containerIndex : undefined);
  }
  const loop = outer.$type === 'Marginal' ? loopOf(outer as ast.Marginal) : (outer as { loop?: ast.Loop }).loop;
  return loop === undefined || loop === inner ? [] : loop.indices;
}

export function nodesOf(root: AstNode): AstNode[] {
  const nodes = [root];
  for (let at = 0; at < nodes.length; at++) AstUtils.streamContents(nodes[at]).forEach((child) => nodes.push(child));
  return nodes;
}
