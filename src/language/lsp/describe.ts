// The Markdown of hovers and completions. Whatever the user wrote goes through `codeBlock` or `escapeMarkdown`.

import type { AstNode } from 'langium';
import { escapeMarkdown } from '../../support/markdown.ts';
import { quoteName } from '../../support/names.ts';
import { listed } from '../../support/words.ts';
import type { Bindings } from '../check/bind.ts';
import { choicesIn } from '../check/choices.ts';
import type * as ast from '../generated/ast.ts';
import { type Lesson, lessonFor } from '../keywords.ts';
import { lexemesIn } from '../syntax/scanner.ts';
import { spanOf, textOf } from '../syntax/spans.ts';
import type { Entity } from './occurrences.ts';

const LONGEST_SIGNATURE = 400;

function codeBlock(code: string): string {
  const shown = code.length > LONGEST_SIGNATURE ? `${code.slice(0, LONGEST_SIGNATURE)} …` : code;
  const fence = '`'.repeat(Math.max(2, ...(shown.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `${fence}fpomdp\n${shown}\n${fence}`;
}

export function describeLesson({ meaning, example }: Lesson): string {
  return `${meaning} For example:\n\n${codeBlock(example)}`;
}

export function describeEntity(entity: Entity, bindings: Bindings): string {
  if (typeof entity === 'string') return describeLesson(lessonFor(entity));
  const prose = entity.$type === 'Literal' ? ownersOf(entity.name!, bindings) : docCommentOf(entity);
  const paragraphs = prose === '' ? [] : prose.split(/\n{2,}/).map(escapeMarkdown);
  return [codeBlock(signatureOf(entity)), ...paragraphs].join('\n\n');
}

function signatureOf(entity: Exclude<Entity, string>): string {
  switch (entity.$type) {
    case 'Source':
      return `model ${quoteName(entity.name)}`;
    case 'Literal':
      return quoteName(entity.name!);
    case 'Parameter':
      return `${quoteName(entity.name)} // a parameter`;
    case 'Variable': {
      const { visible, kind, domain } = entity.$container;
      return `${visible ? 'visible ' : ''}${kind} ${textOf(entity)}: ${domain === undefined ? '' : textOf(domain)}`;
    }
    case 'Action': {
      const { start, end } = spanOf(entity);
      return textOf(entity)
        .slice(0, (entity.body?.$cstNode?.offset ?? end) - start)
        .trimEnd();
    }
    default:
      return textOf(entity);
  }
}

function ownersOf(value: string, bindings: Bindings): string {
  const owners = [...bindings.globals.values()].filter(
    (node) => node.$type === 'Variable' && choicesIn(node.name, node.$container.domain, bindings)?.names.has(value),
  );
  return owners.length === 0 ? '' : `A value of ${listed(owners.map(({ name }) => name))}.`;
}

/** The last documentation comment between the node and the text before it. A variable falls back on its line's. */
function docCommentOf(node: AstNode): string {
  const cst = node.$cstNode!;
  let before = cst;
  while (before.container?.content[0] === before) before = before.container;
  const siblings = before.container?.content ?? [];
  const gap = { start: siblings[siblings.indexOf(before) - 1]?.end ?? 0, end: cst.offset };
  const comment = [...lexemesIn(cst.root.fullText, gap)].findLast(({ text }) => /^\/\*\*[^/]/.test(text));
  if (comment === undefined) return node.$type === 'Variable' ? docCommentOf((node as ast.Variable).$container) : '';
  const lines = comment.text.slice(3, -2).split(/\r\n?|\n/);
  return lines
    .map((line) => line.trim().replace(/^\*(\s+|$)/, ''))
    .join('\n')
    .trim();
}
