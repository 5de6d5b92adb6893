import type { AstNode } from 'langium';
import type { Span } from '../../support/finding.ts';
import type { Issues } from '../findings.ts';
import { DECLARATION_WORDS } from '../keywords.ts';
import { parse } from '../module.ts';
import { formWithin } from './habits.ts';
import { reportUnexpected } from './near-misses.ts';
import type { GuardedResult } from './parser.ts';
import { lexemeAt, lexemesIn } from './scanner.ts';
import { reportStrayText } from './stray-text.ts';
import { A_DECLARATION, A_STATEMENT, AN_EXPRESSION, bare, type Expectation } from './syntax-messages.ts';

interface Mistake extends Expectation {
  /** Those that the parser was in, the innermost last. */
  readonly rules: readonly string[];
}

/**
 * Reports every stray character, or else the mistakes of grammar. The parser's errors after its first mostly follow from
 * that one, so each later declaration and statement is parsed again by itself.
 */
export function reportSyntax(issues: Issues, result: GuardedResult<AstNode>): void {
  const { refusal, lexerErrors, value } = result;
  if (refusal !== undefined) return issues.add('limit', refusal.span, refusal.message);
  const text = value.$cstNode!.root.fullText;
  for (const { offset } of lexerErrors) reportStrayText(issues, text, lexemeAt(text, offset));
  const first = firstMistake(result);
  if (lexerErrors.length > 0 || first === undefined) return;
  report(issues, text, first);
  for (const item of itemsAfter(text, first.offset ?? text.length)) {
    if (issues.isFull('syntax')) return;
    const opening = item.isStatement ? '{' : '';
    const parsed = parse(opening + text.slice(item.start, item.end), item.isStatement ? 'Block' : 'Declaration');
    if (parsed.refusal !== undefined) return;
    const mistake = firstMistake(parsed);
    // An item may stop within a block, or run past the end of one. Neither is a mistake of its own.
    if (mistake === undefined || mistake.offset === null) continue;
    if (item.isStatement && mistake.expected === A_DECLARATION) continue;
    report(issues, text, { ...mistake, offset: item.start + mistake.offset - opening.length });
  }
}

function firstMistake({ parserErrors: [error] }: GuardedResult<AstNode>): Mistake | undefined {
  return error && { ...(JSON.parse(error.message) as Expectation), rules: error.context.ruleStack.map(bare) };
}

function report(issues: Issues, text: string, { expected, offset, rules }: Mistake): void {
  // Where an expression is missing, the parser is already inside the rules for its operators.
  const around = expected === AN_EXPRESSION ? rules.filter((rule) => rule !== 'Primary') : rules;
  const form = expected === A_STATEMENT ? undefined : formWithin(around);
  reportUnexpected(issues, text, lexemeAt(text, offset ?? text.length), expected, form);
}

/** A declaration or a statement, with all that follows it up to the next. */
interface Item extends Span {
  readonly isStatement: boolean;
}

/** How a line opens. Keywords can be names too, and then a sign follows them. */
const AS_KEYWORD = String.raw`[ \t]+[^\s:=,~*/<>!+^]`;
const DECLARATION = new RegExp(`(?:${DECLARATION_WORDS.join('|')})${AS_KEYWORD}`, 'y');
const STATEMENT = new RegExp(
  String.raw`(?:reward|cost)${AS_KEYWORD}|(?:let |var )?\p{ID_Continue}+(?:\[[^\r\n[\]]*\])?'?[ \t]*(?:~|=(?![=>]))`,
  'uy',
);

/** Those that open a line after the offset. */
function itemsAfter(text: string, offset: number): Item[] {
  const openings: Omit<Item, 'end'>[] = [];
  let previousEnd = offset;
  for (const { kind, start, end } of lexemesIn(text, { start: offset, end: text.length })) {
    if (kind === 'word' && /[\r\n]/.test(text.slice(previousEnd, start))) {
      DECLARATION.lastIndex = STATEMENT.lastIndex = start;
      const isStatement = STATEMENT.test(text);
      if (isStatement || DECLARATION.test(text)) openings.push({ start, isStatement });
    }
    previousEnd = end;
  }
  return openings.map((opening, at) => ({ ...opening, end: openings[at + 1]?.start ?? text.length }));
}
