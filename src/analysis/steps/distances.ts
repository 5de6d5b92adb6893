import { distances } from '../../evaluate/distances.ts';
import type { SchemeStep } from '../scheme-step.ts';
import { policyUnder } from '../solved-question.ts';
import { ALL_STAGES } from '../step.ts';

export const distancesMoved: SchemeStep = {
  name: 'the distances between beliefs',
  phase: 'measuring distances',
  needs: [ALL_STAGES],
  run: (solved, judgement, { engine }) => ({
    distances: distances(policyUnder(solved, judgement), { seed: solved.options.seed }, engine.deadline),
  }),
};
