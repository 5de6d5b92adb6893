import type { MonitorOptions } from '../../agent/monitor.ts';
import type { Judgement } from '../../analysis/result.ts';
import { canProject } from '../../analysis/question.ts';
import { foundIsRecommended, undeclaredRecommendation } from '../../present/advice.ts';
import type { Report } from '../report.ts';

/** A way to monitor, which the views can be about. */
export interface Subject {
  /** It stays the same while the model is edited. */
  readonly key: string;
  readonly label: string;
  readonly judgement: Judgement;
}

/** The filters that the command Simulate offers, by their keys. */
export const PARTICLE_FILTERS = {
  plain: { kind: 'particles', count: 1000 },
  valueDirected: { kind: 'particles', confidence: 0.95 },
} as const satisfies Record<string, MonitorOptions>;

/** Of a declared scheme, or without one of the search's schemes. */
export function subjectKey(scheme?: string): string {
  return scheme === undefined ? 'search' : `scheme ${scheme}`;
}

export function subjectsOf(report: Report): Subject[] {
  const { problem, found, objective, declared, tree } = report;
  const recommended = undeclaredRecommendation(report);
  const named = (judgement: Judgement): Subject => ({
    key: subjectKey(judgement.name),
    label: judgement.name,
    judgement,
  });
  const searched = (judgement: Judgement): Subject[] => {
    if (objective === null) return [named(judgement)];
    const label = foundIsRecommended(report) ? 'Recommended' : "The search's schemes";
    return canProject(problem!) ? [{ key: subjectKey(), label, judgement }] : [];
  };
  const subjects = [
    ...(found === null ? [] : searched(found)),
    ...(recommended === null || foundIsRecommended(report) || !canProject(problem!)
      ? []
      : [{ key: 'recommended', label: 'Recommended', judgement: recommended }]),
    ...declared.flatMap((judgement) => (judgement === null ? [] : named(judgement))),
    ...(tree === null ? [] : [{ key: 'tree', label: 'Best tree found', judgement: tree }]),
  ];
  return [...new Map(subjects.map((subject) => [subject.key, subject])).values()];
}
