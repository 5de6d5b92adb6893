import type { LangiumCoreServices } from 'langium';
import { listed } from '../../support/words.ts';
import type { Token, TokenType } from './lexer.ts';

/** What the parser wanted, in words, and where. It travels as JSON in the message of the parser's error. */
export interface Expectation {
  readonly expected: string;
  /** Null at the end of the text. */
  readonly offset: number | null;
}

export const A_DECLARATION = 'a declaration, such as state, observation, action or scheme';
export const A_STATEMENT = "a line such as X' = value or reward 1, or `}`";
export const AN_EXPRESSION = 'an expression';

const TOKEN_WORDS: Readonly<Record<string, string>> = {
  EOF: A_DECLARATION,
  ID: 'a name',
  STRING: 'a name',
  NUMBER: 'a number',
  ROWS: 'the rows of the table in braces',
};

const RULE_WORDS: Readonly<Record<string, string>> = {
  Declaration: A_DECLARATION,
  Domain: 'a type, such as bool, {low, high} or 0..3',
  Literal: 'a value',
  SchemeBody: 'marginals such as {A, B}, or a tree',
  Split: 'a variable or leaf',
  SplitBranch: 'a value or else',
  CaseBranch: 'a condition or else',
};

/** Rules that end in a list with commas. */
const LIST_RULES = new Set(['Enumeration', 'Weights', 'Case', 'Marginal', 'Split', 'Definition', 'PlainTable']);

function tokenWords({ name }: TokenType): string {
  return TOKEN_WORDS[name] ?? `\`${name}\``;
}

/** Langium marks its rule names with an invisible character. */
export function bare(ruleName: string): string {
  return ruleName.replace(/\W/g, '');
}

function expectation(expected: string, { tokenType, startOffset }: Token): string {
  return JSON.stringify({ expected, offset: tokenType.name === 'EOF' ? null : startOffset } satisfies Expectation);
}

/** How many of the tokens follow the path. */
function agreement(path: readonly TokenType[], tokens: readonly Token[]): number {
  const fits = (type: TokenType, { tokenType }: Token): boolean =>
    tokenType === type || !!tokenType.CATEGORIES?.includes(type);
  return path.findIndex((type, at) => at >= tokens.length || !fits(type, tokens[at]));
}

/** The parser gives up at the first token of a choice. The mistake is where the most promising alternative fails. */
function furthestFailure(ruleName: string, alternatives: readonly TokenType[][][], tokens: readonly Token[]): string {
  const reaches = alternatives.map((paths) => Math.max(0, ...paths.map((path) => agreement(path, tokens))));
  const reach = Math.min(Math.max(...reaches), tokens.length - 1);
  const paths = reach === 0 ? alternatives.flat() : alternatives[reaches.indexOf(Math.max(...reaches))];
  const next = paths.filter((path) => agreement(path, tokens) === reach).map((path) => path[reach]);
  const words = next.some(({ name }) => name === 'if')
    ? AN_EXPRESSION
    : listed([...new Set(next.map(tokenWords))], 'or');
  return expectation((reach === 0 && RULE_WORDS[bare(ruleName)]) || words, tokens[reach]);
}

export const SYNTAX_MESSAGES: LangiumCoreServices['parser']['ParserErrorMessageProvider'] = {
  buildMismatchTokenMessage({ expected, actual, previous, ruleName }) {
    if (expected.name === '}' && bare(ruleName) === 'Block') return expectation(A_STATEMENT, actual);
    const endsList = /^[})]$/.test(expected.name) && LIST_RULES.has(bare(ruleName)) && !/^[,({]$/.test(previous.image);
    return expectation(`${endsList ? '`,` or ' : ''}${tokenWords(expected)}`, actual);
  },
  buildNotAllInputParsedMessage: ({ firstRedundant }) => expectation(A_DECLARATION, firstRedundant),
  buildNoViableAltMessage: ({ ruleName, expectedPathsPerAlt, actual }) =>
    furthestFailure(ruleName, expectedPathsPerAlt, actual),
  buildEarlyExitMessage: ({ ruleName, expectedIterationPaths, actual }) =>
    furthestFailure(ruleName, [expectedIterationPaths], actual),
};
