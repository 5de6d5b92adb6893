import type { Analysis } from '../../analysis/result.ts';
import type { Problem } from '../../model/problem.ts';
import { requirementSummary } from '../../present/requirements.ts';
import { modelText } from '../../present/solution.ts';
import { caveatsOf, needsNotes, standingOf } from '../../present/standing.ts';
import { type VerdictLine, verdictOf } from '../../present/verdict.ts';

/** Why there is no analysis: a few words, and then whole sentences. */
export interface Absence {
  readonly label: string;
  readonly detail: string;
}

export interface Headline {
  readonly title: string;
  readonly facts: string;
  /** `partial`: the analysis ended short of a whole result. `absent`: there is none. */
  readonly standing: 'running' | 'done' | 'partial' | 'absent';
  /** The standing, in a few words. */
  readonly label: string;
  readonly verdict: readonly VerdictLine[];
  /** What stands in for the verdict, or qualifies it. It may be empty. */
  readonly summary: string;
  /** How the results were computed, and what was left out. */
  readonly notes: readonly string[];
  /** They are shown unasked. */
  readonly needsNotes?: boolean;
  readonly requirements: readonly { readonly index: number; readonly met: boolean; readonly text: string }[];
}

export function headlineOf(fileName: string, problem: Problem | null, results: Analysis | Absence): Headline {
  const named = {
    title: problem?.model.name ?? (fileName || 'fpomdp'),
    facts: problem === null ? '' : `${fileName} · ${modelText(problem.model)}`,
  };
  if (!('status' in results)) {
    return {
      ...named,
      standing: 'absent',
      label: results.label,
      verdict: [],
      summary: results.detail,
      notes: [],
      requirements: [],
    };
  }
  const { status, phase, solution } = results;
  const { label, sentence, isWhole } = standingOf(results);
  return {
    ...named,
    standing: status === 'running' ? status : isWhole ? 'done' : 'partial',
    label: status === 'running' ? `running: ${phase}` : label,
    verdict: verdictOf(problem!.model, results),
    summary: status !== 'running' ? sentence : solution === null ? 'Results appear as they arrive.' : '',
    notes: caveatsOf(results),
    needsNotes: needsNotes(results),
    requirements: results.requirements.flatMap((result, index) => {
      if (result === null) return [];
      const text = requirementSummary(problem!, problem!.requirements[index], result);
      return { index, met: result.verdict === 'met', text };
    }),
  };
}
