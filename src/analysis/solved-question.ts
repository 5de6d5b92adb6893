import type { SwitchProblem } from '../bounds/for-each-set.ts';
import type { Marginal } from '../model/approximation.ts';
import type { PerVector, Policy } from '../model/value-function.ts';
import type { SchemeLimits } from '../schemes/lattice.ts';
import type { Advice } from '../search/start/advice.ts';
import type { Solution } from '../solve/solver.ts';
import { type Question, searchLimitsOf } from './question.ts';
import { type Analysis, type Judgement, NOTHING_YET, type Rival } from './result.ts';

/** What the steps have found: the analysis, and what only later steps read. A reader's `Finding` is another thing. */
export interface Findings extends Analysis {
  /** How often the policy uses each vector, where that was counted. */
  readonly visitCounts: PerVector<number> | null;
  /** What the search for the worst case found. Unless it `stands`, it is shown only until the start has been searched. */
  readonly worstCase: { readonly found: Judgement; readonly stands: boolean } | null;
  /** What the search from the start found, under each of the limits that it was given. */
  readonly advised: readonly { readonly limits: SchemeLimits; readonly advice: Advice }[];
  /** The search's schemes with no limit on constraints. */
  readonly unlimited: Judgement | null;
  /** The schemes that distances between beliefs choose. */
  readonly closest: readonly {
    readonly measure: Rival['measure'];
    readonly constraints: number;
    readonly marginals: readonly Marginal[];
  }[];
}

export const NO_FINDINGS: Findings = {
  ...NOTHING_YET,
  visitCounts: null,
  worstCase: null,
  advised: [],
  unlimited: null,
  closest: [],
};

/** A question with its solution. It is what the steps after solving work on. */
export interface SolvedQuestion extends Question {
  readonly solution: Solution;
  readonly subject: SwitchProblem;
  readonly limits: SchemeLimits;
  /** Those of the steps that stand earlier in the table. */
  readonly findings: Findings;
}

export function solvedQuestionOf(question: Question, findings: Findings): SolvedQuestion | null {
  const { problem, options } = question;
  const { solution, visitCounts } = findings;
  if (solution === null) return null;
  const { valueFunction } = solution;
  const subject = { model: problem.model, valueFunction, switchTest: options.switchTest ?? 'lp', visits: visitCounts };
  return { problem, options, solution, subject, limits: searchLimitsOf(question), findings };
}

export function policyUnder({ subject }: SolvedQuestion, { vectors }: Judgement): Policy {
  return { model: subject.model, valueFunction: subject.valueFunction, plans: vectors };
}
