import type { Judgement } from '../../analysis/result.ts';
import { canProject } from '../../analysis/question.ts';
import type { Report } from '../report.ts';

/** A way to monitor, which the views can be about. */
export interface Subject {
  /** It stays the same while the model is edited. */
  readonly key: string;
  readonly label: string;
  readonly judgement: Judgement;
}

export function subjectsOf({ problem, found, declared, tree }: Report): Subject[] {
  const named = (judgement: Judgement): Subject => ({
    key: `scheme ${judgement.name}`,
    label: judgement.name,
    judgement,
  });
  const searched = (judgement: Judgement): Subject[] => {
    if (judgement.approximation !== null) return [named(judgement)];
    return canProject(problem!) ? [{ key: 'search', label: "The search's schemes", judgement }] : [];
  };
  const subjects = [
    ...(found === null ? [] : searched(found)),
    ...declared.flatMap((judgement) => (judgement === null ? [] : named(judgement))),
    ...(tree === null ? [] : [{ key: 'tree', label: 'Best tree found', judgement: tree }]),
  ];
  return [...new Map(subjects.map((subject) => [subject.key, subject])).values()];
}
