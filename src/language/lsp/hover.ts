import { CstUtils } from 'langium';
import type { HoverProvider } from 'langium/lsp';
import type { Hover, Range } from 'vscode-languageserver';
import { KEYWORDS } from '../keywords.ts';
import { describeEntity, describeLesson } from './describe.ts';
import { namesOf, rangeOf } from './documents.ts';
import { occurrenceAt } from './occurrences.ts';

/** A name's declaration and documentation comment, or what a keyword means. */
export const HOVER: HoverProvider = {
  getHoverContent(document, { position }) {
    const offset = document.textDocument.offsetAt(position);
    const names = namesOf(document);
    const occurrence = occurrenceAt(names, offset);
    if (occurrence !== undefined)
      return hover(describeEntity(occurrence.entity, names.bindings), rangeOf(document, occurrence));
    const leaf = CstUtils.findLeafNodeAtOffset(document.parseResult.value.$cstNode!, offset);
    const lesson = leaf?.grammarSource?.$type === 'Keyword' ? KEYWORDS.get(leaf.text) : undefined;
    return lesson && hover(describeLesson(lesson), leaf!.range);
  },
};

function hover(value: string, range: Range): Hover {
  return { contents: { kind: 'markdown', value }, range };
}
