import type { Span } from '../support/finding.ts';
import { rounded } from '../support/words.ts';
import type { Edit, Fix } from './findings.ts';
import type * as ast from './generated/ast.ts';
import { lexemesIn } from './syntax/scanner.ts';
import { spanOf, textOf } from './syntax/spans.ts';

/** Adds `else => result` after the last branch or row, laid out like it. */
function addElse(text: string, last: Span, result: string): Fix {
  const lineStart = /(?:\r\n?|\n)[ \t]*$/.exec(text.slice(Math.max(0, last.start - 200), last.start))?.[0];
  const branch = `else => ${result}`;
  const at = (offset: number, inserted: string): Edit => ({ span: { start: offset, end: offset }, text: inserted });
  const title = 'Add an else branch';
  if (lineStart === undefined) return { title, edits: [at(last.end, `, ${branch}`)] };
  // The comma and the comment that end the line stay with the branch that they belong to.
  const [rest, comma] = /^(?:[ \t]*(,))?(?:[ \t]*\/\/[^\r\n]*)?/.exec(text.slice(last.end))!;
  return {
    title,
    edits: [
      {
        span: { start: last.end, end: last.end + rest.length },
        text: `${comma ? '' : ','}${rest}${lineStart}${branch},`,
      },
    ],
  };
}

/** The new branch repeats the last one's value, which has the right type, for the user to edit. */
export function completeCase({ branches, $cstNode }: ast.Choice): Fix {
  const last = branches.at(-1)!;
  return addElse($cstNode!.root.fullText, spanOf(last), textOf(last.value));
}

export function completeTable(text: string, lastRow: Span): Fix {
  const lexemes = [...lexemesIn(text, lastRow)];
  const result = lexemes[lexemes.findIndex((lexeme) => lexeme.text === '=>') + 1];
  return addElse(text, lastRow, text.slice(result.start, lastRow.end));
}

/** Rescales the probabilities of `{a: 1, b: 3}` or `[1, 3]`, if each is a plain number. */
export function normalise(text: string, span: Span): Fix | undefined {
  const lexemes = [...lexemesIn(text, span)].filter(({ kind }) => kind !== 'comment');
  const openers = lexemes[0].text === '{' ? [':'] : ['[', ','];
  const starts = lexemes.flatMap((lexeme, at) =>
    openers.includes(lexeme.text) && lexemes[at + 1].text !== ']' ? [at + 1] : [],
  );
  if (!starts.every((at) => lexemes[at].kind === 'number' && /^[,\]}]$/.test(lexemes[at + 1].text))) return undefined;
  const numbers = starts.map((at) => lexemes[at]);
  const total = numbers.reduce((sum, number) => sum + Number(number.text), 0);
  if (!(total > 0 && total < Infinity)) return undefined;
  const edits = numbers.map(({ start, end, text }) => ({ span: { start, end }, text: rounded(Number(text) / total) }));
  return { title: 'Normalise the distribution', edits };
}
