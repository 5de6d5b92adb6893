// From a syntax tree to a problem, in steps that each need the one before to be free of errors: syntax, then names
// and types, then constants, then everything else.

import type { Overrides, Reading } from '../model/problem.ts';
import { bind } from './check/bind.ts';
import { checkRecursion } from './check/recursion.ts';
import { checkDeclaration } from './check/declaration-types.ts';
import { resultType } from './check/reference-types.ts';
import type { Typing } from './check/types.ts';
import { findingOf, type Issue, Issues, LimitError } from './findings.ts';
import type * as ast from './generated/ast.ts';
import type { Lowering } from './lower/context.ts';
import { type Lowered, lowerProblem } from './lower/problem.ts';
import { lowerConstants } from './lower/settings.ts';
import { decimalComma } from './syntax/near-misses.ts';
import type { GuardedResult } from './syntax/parser.ts';
import { checkRowCount, readRows } from './syntax/rows.ts';
import { reportSyntax } from './syntax/syntax-issues.ts';
import { Work } from './work.ts';

export interface Compilation {
  readonly reading: Reading;
  /** The reading's findings, with their fixes. */
  readonly issues: readonly Issue[];
}

export function compile(parsed: GuardedResult<ast.Source>, overrides: Overrides = {}): Compilation {
  const collected = new Issues();
  const text = parsed.value.$cstNode!.root.fullText;
  let lowered: Lowered | null = null;
  try {
    reportSyntax(collected, parsed);
    if (!collected.hasErrors) lowered = checkAndLower(text, parsed.value, overrides, collected);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    collected.add('limit', error.span, error.message);
  }
  const issues = collected.list().map((issue) => withDecimalCommaHint(text, issue));
  return { issues, reading: { ...(lowered ?? { problem: null, sources: null }), findings: issues.map(findingOf) } };
}

function checkAndLower(text: string, source: ast.Source, overrides: Overrides, issues: Issues): Lowered | null {
  const bindings = bind(source, issues);
  const tables = bindings.nodes.filter((node) => node.$type === 'PlainTable') as ast.PlainTable[];
  checkRowCount(tables);
  const rows = new Map(tables.map((table) => [table, readRows(table, issues)]));
  if (!checkRecursion(bindings, issues)) return null;
  const work = new Work(source, text.length);
  const typing: Typing = { bindings, issues, work, rows, results: new Map(), parameters: new Map() };
  for (const declaration of source.declarations) work.at(declaration, () => checkDeclaration(typing, declaration));
  if (issues.hasErrors) return null;

  const lowering: Lowering = {
    text,
    bindings,
    issues,
    work,
    rows,
    constants: new Map(),
    domains: new Map(),
    families: new Map(),
    states: [],
    observations: [],
    taken: new Map(),
  };
  lowerConstants(lowering, source, overrides, (constant) => resultType(typing, constant, []));
  return issues.hasErrors ? null : lowerProblem(lowering, source, overrides);
}

/** `bernoulli(0,5)` and `[0,5, 0,5]` are well formed, and go wrong only in their counts and sums. */
function withDecimalCommaHint(text: string, issue: Issue): Issue {
  const advice = ['arguments', 'distribution-sum', 'table-row'].includes(issue.code) && decimalComma(text, issue.span);
  return advice ? { ...issue, message: `${issue.message} ${advice.message}`, fix: advice.fix } : issue;
}
