import { type AstNode, GrammarUtils } from 'langium';
import type { Span } from '../../support/finding.ts';

export function spanOf(node: AstNode): Span {
  return { start: node.$cstNode?.offset ?? 0, end: node.$cstNode?.end ?? 0 };
}

export function propertySpan<Node extends AstNode>(node: Node, property: keyof Node & string): Span {
  const part = GrammarUtils.findNodeForProperty(node.$cstNode, property);
  return part === undefined ? spanOf(node) : { start: part.offset, end: part.end };
}

export function nameSpan(node: AstNode & { readonly name?: string }): Span {
  return propertySpan(node, 'name');
}

export function textOf(node: AstNode): string {
  return node.$cstNode?.text ?? '';
}
