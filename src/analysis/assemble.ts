// Puts an analysis together from kept results, and lists the parts that it consists of. It computes nothing.

import { listed } from '../support/words.ts';
import { type KeptWork, type Outcome, outcomeIn } from './kept-work.ts';
import { hasSchemesToJudge, type Question } from './question.ts';
import { type Findings, NO_FINDINGS, solvedQuestionOf } from './solved-question.ts';
import { type Part, type Plan, type PlannedStep, SCHEME_NAME, type Step } from './step.ts';
import { solvingPart } from './steps/solve.ts';

export const SOLVING_STEP: Step = { name: 'solving', feedsLaterSteps: true };

/** A part, with what is kept of it. */
export interface Entry {
  readonly part: Part;
  /** The part's key, and the options on which every result depends. */
  readonly key: readonly unknown[];
  readonly outcome: Outcome | undefined;
}

export interface Row extends PlannedStep {
  readonly entries: readonly Entry[];
}

export interface Assembly {
  readonly findings: Findings;
  /** Solving, and the steps that the question asks for and that are not ruled out. */
  readonly rows: readonly Row[];
}

/** `stop` is why the job has ended, for the note on what never ran. It is null while the job runs. */
export function assemble(plan: Plan, question: Question, kept: KeptWork, stop: string | null): Assembly {
  const { problem, options } = question;
  let findings: Findings = {
    ...NO_FINDINGS,
    declared: problem.schemes.map(() => null),
    requirements: problem.requirements.map(() => null),
  };
  const rows: Row[] = [];
  const leftOut = new Map<string, Set<string>>();
  const leaveOut = ({ name }: Step, reason: string): unknown =>
    leftOut.set(reason, (leftOut.get(reason) ?? new Set<string>()).add(name));
  const shown = new Set<string>();
  const change = (changes: Partial<Findings>): unknown => (findings = { ...findings, ...changes });
  const enter = (part: Part, ...shared: unknown[]): Entry => {
    const key = [...part.key, ...shared];
    const outcome = outcomeIn(kept, key);
    const notes = outcome?.notes.map((note) => note.split(SCHEME_NAME).join(part.schemeName)) ?? [];
    change({ notes: [...findings.notes, ...notes] });
    if (outcome?.result !== undefined) change(part.show(outcome.result, findings));
    return { part, key, outcome };
  };

  const entries = [enter(solvingPart(question))];
  let isWaiting = false;
  for (const planned of plan.steps.filter(({ when }) => when?.(question) ?? true)) {
    const { step } = planned;
    const solved = solvedQuestionOf(question, findings);
    const parts = (solved && step.parts?.(solved)) ?? [];
    const unmet = solved && step.needs?.find((need) => !need.isMet(solved));
    if (unmet) {
      const reason = unmet.reason(question);
      if (reason !== undefined && parts.length > 0 && hasSchemesToJudge(question)) leaveOut(step, reason);
      continue;
    }
    const row = { ...planned, entries: parts.map((part) => enter(part, options.seed, options.switchTest)) };
    rows.push(row);
    if (row.entries.some(({ outcome }) => outcome?.result !== undefined)) shown.add(step.name);
    if (row.entries.some(({ outcome }) => outcome === undefined)) isWaiting = true;
    const isEmptyHanded = ({ outcome }: Entry): boolean =>
      outcome === undefined || (outcome.result === undefined && outcome.ending === 'outOfBudget');
    if (stop !== null && row.entries.some(isEmptyHanded)) leaveOut(step, stop);
    if (solved && step.conclude) change(step.conclude({ ...solved, findings }, stop !== null || !isWaiting));
  }
  // The weight that gives solving its share beside all later rows. With none of those, any weight gives it all.
  const later = rows.reduce((sum, { weight }) => sum + weight, 0);
  rows.unshift({ step: SOLVING_STEP, weight: (later * plan.solvingShare) / (1 - plan.solvingShare) || 1, entries });
  const partly = (name: string): string => (shown.has(name) ? `${name} (in part)` : name);
  const reasons = [...leftOut].map(([reason, names]) => `Left out ${listed([...names].map(partly))}: ${reason}.`);
  return { findings: { ...findings, notes: [...new Set([...findings.notes, ...reasons])] }, rows };
}
