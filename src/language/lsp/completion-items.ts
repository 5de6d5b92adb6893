// What each proposal shows in the list, and what it inserts.

import { type CompletionItem, CompletionItemKind, InsertTextFormat, type Range } from 'vscode-languageserver';
import { quoteName } from '../../support/names.ts';
import { AGGREGATES } from '../builtins.ts';
import type { Bindings } from '../check/bind.ts';
import { FUNCTIONS, lessonFor } from '../keywords.ts';
import { describeEntity, describeLesson } from './describe.ts';
import type { Entity } from './occurrences.ts';
import { SNIPPETS } from './snippets.ts';

type Named = Exclude<Entity, string>;

/** The likeliest first. */
export interface Proposals {
  readonly entities?: readonly (Named | undefined)[];
  readonly words?: string;
  readonly wordsFirst?: boolean;
  /** Which value of a state variable is meant. Without it, a variable is only named, as in a scheme. */
  readonly use?: 'current' | 'next';
}

/** Describing a name takes a search of the file, so a long list goes without. */
const MOST_DESCRIBED = 200;

const KINDS: Readonly<Record<string, CompletionItemKind>> = {
  Constant: CompletionItemKind.Constant,
  Definition: CompletionItemKind.Function,
  Literal: CompletionItemKind.EnumMember,
  Scheme: CompletionItemKind.Struct,
};

const CALL = '($1)';
const SHOW_SIGNATURE = { title: 'Show the parameters', command: 'editor.action.triggerParameterHints' };

/** What follows a name, as a snippet. */
function endingOf(entity: Named, use: Proposals['use']): string {
  if (use === undefined) return '';
  if (entity.$type === 'Definition') return entity.parameters.length > 0 ? CALL : '';
  if (entity.$type !== 'Variable') return '';
  return (entity.indices.length > 0 ? '[$1]' : '') + (use === 'next' && entity.$container.kind === 'state' ? "'" : '');
}

/** `uniform` mostly stands alone. */
function isCalled(word: string): boolean {
  return (FUNCTIONS.has(word) && word !== 'uniform') || AGGREGATES.includes(word);
}

/** `isBare` asks for names alone, with no brackets, primes or templates. */
export function itemsOf(proposals: Proposals, bindings: Bindings, range: Range, isBare: boolean): CompletionItem[] {
  const itemOf = (name: string, ending: string, kind: CompletionItemKind, markdown?: string): CompletionItem => {
    const isSnippet = ending.includes('$');
    return {
      label: ending === CALL ? name : name + ending.replace('$1', ''),
      filterText: name,
      kind,
      documentation: markdown === undefined ? undefined : { kind: 'markdown', value: markdown },
      textEdit: { range, newText: (isSnippet ? name.replaceAll(/[$}\\]/g, '\\$&') : name) + ending },
      insertTextFormat: isSnippet ? InsertTextFormat.Snippet : undefined,
      command: ending === CALL ? SHOW_SIGNATURE : undefined,
    };
  };
  const entities = (proposals.entities ?? []).filter((entity): entity is Named => entity?.name !== undefined);
  const names = entities.map((entity) =>
    itemOf(
      quoteName(entity.name!),
      isBare ? '' : endingOf(entity, proposals.use),
      KINDS[entity.$type] ?? CompletionItemKind.Variable,
      entities.length > MOST_DESCRIBED ? undefined : describeEntity(entity, bindings),
    ),
  );
  const words = proposals.words?.split(' ').filter(Boolean) ?? [];
  const keywords = words.map((word) =>
    itemOf(
      word,
      !isBare && isCalled(word) ? CALL : '',
      FUNCTIONS.has(word) ? CompletionItemKind.Function : CompletionItemKind.Keyword,
      describeLesson(lessonFor(word)),
    ),
  );
  const templates = SNIPPETS.filter(({ beside }) => !isBare && words.includes(beside)).map(
    ({ label, detail, body }): CompletionItem => ({
      label,
      detail,
      kind: CompletionItemKind.Snippet,
      textEdit: { range, newText: body },
      insertTextFormat: InsertTextFormat.Snippet,
    }),
  );
  const items = proposals.wordsFirst ? [...keywords, ...templates, ...names] : [...names, ...keywords, ...templates];
  return items.map((item, rank) => ({ ...item, sortText: String(rank).padStart(6, '0') }));
}
