import type { AstNode } from 'langium';
import { AbstractSemanticTokenProvider, type SemanticTokenAcceptor } from 'langium/lsp';
import { namesOf, overlap, rangeOf, spanOfRange } from './documents.ts';
import type { Entity } from './occurrences.ts';

interface Style {
  readonly type: string;
  readonly modifiers: readonly string[];
}

const TYPES: Readonly<Record<Exclude<Entity, string>['$type'], string>> = {
  Source: 'namespace',
  Constant: 'variable',
  Definition: 'function',
  Parameter: 'parameter',
  Index: 'parameter',
  Variable: 'variable',
  Literal: 'enumMember',
  Action: 'method',
  Scheme: 'struct',
};

function styleOf(entity: Entity): Style {
  if (typeof entity === 'string') return { type: 'function', modifiers: ['defaultLibrary'] };
  if (entity.$type === 'Variable' && entity.$container.kind === 'observation') return { type: 'event', modifiers: [] };
  return { type: TYPES[entity.$type], modifiers: entity.$type === 'Constant' ? ['readonly'] : [] };
}

/** Colours names by what they mean, which also corrects the TextMate grammar where a keyword serves as a name. */
export class FpomdpSemanticTokenProvider extends AbstractSemanticTokenProvider {
  protected override highlightElement(node: AstNode, accept: SemanticTokenAcceptor): void {
    const document = this.currentDocument!;
    if (node.$type === 'Numeral' && node.$cstNode !== undefined) accept({ cst: node.$cstNode, type: 'number' });
    if (node !== document.parseResult.value) return;
    const wanted = this.currentRange && spanOfRange(document, this.currentRange);
    for (const occurrence of namesOf(document).occurrences) {
      if (wanted !== undefined && !overlap(occurrence, wanted)) continue;
      const { type, modifiers } = styleOf(occurrence.entity);
      const modifier = occurrence.isDeclaration ? [...modifiers, 'declaration'] : [...modifiers];
      accept({ range: rangeOf(document, occurrence), type, modifier });
    }
  }
}
