import type { AstNode } from 'langium';
import type { Issues } from '../findings.ts';
import { formWithin } from './habits.ts';
import { reportUnexpected } from './near-misses.ts';
import type { GuardedResult } from './parser.ts';
import { lexemeAt } from './scanner.ts';
import { reportStrayText } from './stray-text.ts';
import { A_STATEMENT, AN_EXPRESSION, bare, type Expectation } from './syntax-messages.ts';

/** Reports every stray character, or else the parser's first error: its later ones mostly follow from that. */
export function reportSyntax(issues: Issues, result: GuardedResult<AstNode>): void {
  const { refusal, lexerErrors, parserErrors, value } = result;
  if (refusal !== undefined) return issues.add('limit', refusal.span, refusal.message);
  const text = value.$cstNode!.root.fullText;
  for (const { offset } of lexerErrors) reportStrayText(issues, text, lexemeAt(text, offset));
  if (lexerErrors.length > 0 || parserErrors.length === 0) return;
  const [{ message, context }] = parserErrors;
  const { expected, offset } = JSON.parse(message) as Expectation;
  const rules = context.ruleStack.map(bare);
  // Where an expression is missing, the parser is already inside the rules for its operators.
  const around = expected === AN_EXPRESSION ? rules.filter((rule) => rule !== 'Primary') : rules;
  const form = expected === A_STATEMENT ? undefined : formWithin(around);
  reportUnexpected(issues, text, lexemeAt(text, offset ?? text.length), expected, form);
}
