import type { LangiumCoreServices } from 'langium';
import { listed } from '../words.ts';
import type { TokenType } from './lexer.ts';

const DECLARATION = 'a declaration, such as state, observation, action or scheme';

const TOKEN_WORDS: Readonly<Record<string, string>> = {
  ID: 'a name',
  STRING: 'a name',
  NUMBER: 'a number',
  ROWS: 'the rows of the table in braces',
};

const RULE_WORDS: Readonly<Record<string, string>> = {
  Declaration: DECLARATION,
  Domain: 'a type, such as bool, {low, high} or 0..3',
  Literal: 'a value',
  Statement: "a line such as X' ~ ..., X' = ... or reward ...",
  SchemeBody: 'marginals such as {A, B}, or a tree',
  Split: 'a variable or leaf',
  SplitBranch: 'a value or else',
  CaseBranch: 'a condition or else',
  Denial: 'an expression',
  Signed: 'an expression',
  Primary: 'an expression',
};

function tokenWords({ name }: TokenType): string {
  return TOKEN_WORDS[name] ?? `\`${name}\``;
}

function expectation(ruleName: string, paths: readonly TokenType[][]): string {
  const firsts = new Set(paths.filter((path) => path.length > 0).map(([first]) => tokenWords(first)));
  return RULE_WORDS[ruleName.replace(/\W/g, '')] ?? listed([...firsts], 'or');
}

/** Each message is only what was expected. syntax-issues.ts makes a sentence of it. */
export const SYNTAX_MESSAGES: LangiumCoreServices['parser']['ParserErrorMessageProvider'] = {
  buildMismatchTokenMessage: ({ expected }) => tokenWords(expected),
  buildNotAllInputParsedMessage: () => DECLARATION,
  buildNoViableAltMessage: ({ ruleName, expectedPathsPerAlt }) => expectation(ruleName, expectedPathsPerAlt.flat()),
  buildEarlyExitMessage: ({ ruleName, expectedIterationPaths }) => expectation(ruleName, expectedIterationPaths),
};
