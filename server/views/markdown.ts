// Markdown for hovers. Plain text gets into it only through `text`, so it stays plain.
import { escapeMarkdown } from '../../src/support/markdown.ts';

export type Markdown = string & { readonly isMarkdown: true };

/** VS Code's hovers draw no lines between columns, so each cell but the last ends in a wide space. */
export const COLUMN_GAP = '&emsp;';

export function text(plain: string): Markdown {
  return escapeMarkdown(plain) as Markdown;
}

export function bold(plain: string): Markdown {
  return `**${text(plain)}**` as Markdown;
}

export function line(...parts: readonly Markdown[]): Markdown {
  return parts.join(' ') as Markdown;
}

export function list(items: readonly Markdown[]): Markdown {
  return items.map((item) => `- ${item}`).join('\n') as Markdown;
}

/** A list of `name: value`, without the values that are not known. */
export function facts(values: Readonly<Record<string, string | null>>): Markdown {
  return list(Object.entries(values).flatMap(([name, value]) => (value ? line(text(`${name}:`), text(value)) : [])));
}

/** A cell that is long enough to wrap does so between its marginals or conditions, not inside a short one. */
function cell(plain: string): Markdown {
  const unbroken = (group: string): string => group.replaceAll(' ', '\u00a0');
  return text(plain.length <= 20 ? plain : plain.replaceAll(/\{[^{}]{1,32}\}|\[[^[\]]{1,32}\]/g, unbroken));
}

/** Each column is a heading and the text of its cells, or false to leave it out. Without rows there is no table. */
export function table<Row>(rows: readonly Row[], columns: Record<string, ((row: Row) => string) | false>): Markdown {
  const shown = Object.entries(columns).flatMap(([heading, cellOf]) => (cellOf ? [{ heading, cellOf }] : []));
  const rowOf = (cells: readonly string[]): string => `| ${cells.map(cell).join(`${COLUMN_GAP} | `)} |`;
  const lines = [
    rowOf(shown.map(({ heading }) => heading.replaceAll(' ', '\u00a0'))),
    `|${':--|'.repeat(shown.length)}`,
    ...rows.map((row) => rowOf(shown.map(({ cellOf }) => cellOf(row)))),
  ];
  return (rows.length === 0 ? '' : lines.join('\n')) as Markdown;
}

export function paragraphs(...blocks: readonly (Markdown | null | undefined | false)[]): Markdown {
  return blocks.filter(Boolean).join('\n\n') as Markdown;
}
