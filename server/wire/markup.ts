// Our Markdown is laid out for VS Code. Other editors show it much as it is written, or want none.
import { Lexer, type MarkedToken, type Token, type Tokens } from 'marked';
import { COLUMN_GAP } from '../views/markdown.ts';

/** The cells of each row, the heading first, padded so that the columns line up in a fixed-width font. */
function alignedCells({ header, rows }: Tokens.Table, textOf: (cell: Tokens.TableCell) => string): string[][] {
  const texts = [header, ...rows].map((row) =>
    row.map((cell, column) =>
      textOf(cell)
        .slice(0, column < row.length - 1 ? -COLUMN_GAP.length : undefined)
        .replaceAll('\u00a0', ' '),
    ),
  );
  const widths = header.map((_, column) => Math.max(...texts.map((row) => row[column].length)));
  return texts.map((row) => row.map((text, column) => text.padEnd(widths[column])));
}

function markdownTable(table: Tokens.Table): string {
  const [heading, ...rows] = alignedCells(table, ({ text }) => text.replaceAll('|', '\\|'));
  const rule = heading.map(({ length }) => '-'.repeat(length || 1));
  const lines = [heading, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  return lines.join('\n') + /\n*$/.exec(table.raw)![0];
}

/** With tables that read well whether or not they are rendered. */
export function portableMarkdown(markdown: string): string {
  const blocks = Lexer.lex(markdown) as MarkedToken[];
  return blocks.map((block) => (block.type === 'table' ? markdownTable(block) : block.raw)).join('');
}

function inlineText(tokens: readonly Token[]): string {
  return tokens.map((token) => textOf(token as MarkedToken)).join('');
}

function textOf(token: MarkedToken): string {
  if (token.type === 'list') return token.items.map((item) => `- ${inlineText(item.tokens)}`).join('\n');
  if (token.type === 'table') {
    const rows = alignedCells(token, ({ tokens }) => inlineText(tokens));
    return rows.map((cells) => cells.join('  ').trimEnd()).join('\n');
  }
  if ('tokens' in token && token.tokens !== undefined) return inlineText(token.tokens);
  return 'text' in token ? token.text : '';
}

export function plainText(markdown: string): string {
  return (Lexer.lex(markdown) as MarkedToken[]).map(textOf).filter(Boolean).join('\n\n');
}
