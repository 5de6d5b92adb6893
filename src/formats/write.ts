import type { Problem } from '../model/problem.ts';
import { writeCassandra } from './cassandra/write.ts';
import type { ModelFormat } from './detect.ts';
import { writeFpomdp } from './fpomdp/write.ts';
import { writePomdpx } from './pomdpx/write.ts';
import type { Written } from './writing/output.ts';

type WritableFormat = Exclude<ModelFormat, 'spudd' | 'rddl'>;

export function isWritable(format: string | null): format is WritableFormat {
  return format === 'fpomdp' || format === 'pomdp' || format === 'pomdpx';
}

/** What the format cannot say is encoded so that the value stays the same, or refused with FpomdpError. */
export function writeModel(problem: Problem, format: WritableFormat): Written {
  if (format === 'fpomdp') return writeFpomdp(problem);
  const { text, notes } = (format === 'pomdp' ? writeCassandra : writePomdpx)(problem.model);
  const { schemes, requirements, budget } = problem;
  const asksQuestions =
    schemes.length + requirements.length > 0 || Object.values(budget).some((limit) => limit !== null);
  const omission = 'Schemes, budgets and requirements are left out: only .fpomdp has them.';
  return { text, notes: asksQuestions ? [...notes, omission] : notes };
}
