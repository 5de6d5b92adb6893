import type { Problem } from '../../src/model/problem.ts';
import { withTerms } from '../../src/present/glossary.ts';
import { SHOW_GLOSSARY } from '../protocol.ts';
import type { Markdown } from './markdown.ts';

/** Each term of art becomes a link to the glossary, where it first occurs. Only our extension can follow these. */
export function withGlossaryLinks(markdown: Markdown, problem: Problem | null): Markdown {
  const pieces = withTerms(markdown, problem).map(({ text, entry }) => {
    if (entry === undefined) return text;
    const target = `command:${SHOW_GLOSSARY}?${encodeURIComponent(JSON.stringify([entry.anchor]))}`;
    return `[${text}](${target} "Glossary: ${entry.title}")`;
  });
  return pieces.join('') as Markdown;
}
