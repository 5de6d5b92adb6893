import { pairWork } from '../../bounds/for-each-set.ts';
import { visitCounts } from '../../evaluate/visits.ts';
import type { PerVector } from '../../model/value-function.ts';
import type { Part, Step } from '../step.ts';

/** With less work than this in all, every vector is analysed, so their order does not matter. */
const LEAST_WORK_FOR_VISITS = 5e6;

/** Where time is short, the vectors that the policy uses most are analysed first. */
export const visits: Step = {
  name: 'the count of how often each vector is used',
  parts({ subject: { model, valueFunction }, solution, options }): Part<PerVector<number>>[] {
    const work = valueFunction.stages.flatMap(({ sets }) => sets).reduce((sum, set) => sum + pairWork(set), 0);
    if (work < LEAST_WORK_FOR_VISITS || solution.value === null) return [];
    return [
      {
        phase: 'counting how often each vector is used',
        key: ['visits'],
        run: ({ engine, earlier }) =>
          earlier ?? visitCounts(model, valueFunction, { seed: options.seed }, engine.deadline),
        show: (counts) => ({ visitCounts: counts }),
      },
    ];
  },
};
