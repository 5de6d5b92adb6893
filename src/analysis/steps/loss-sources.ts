import { lossSources } from '../../evaluate/loss-sources.ts';
import type { SchemeStep } from '../scheme-step.ts';
import { policyUnder } from '../solved-question.ts';
import { unlessLost } from './loss.ts';

/** How often each vector is intended, what is lost there, and the history that costs most. */
export const sourcesOfLoss: SchemeStep = {
  name: 'where the loss arises',
  phase: 'tracing where the loss arises',
  appliesTo: ({ loss }) => loss !== null,
  run(solved, judgement, turn) {
    const policy = policyUnder(solved, judgement);
    const { deadline } = turn.engine;
    const sources = unlessLost(turn, () => lossSources(policy, judgement.loss!, solved.options.seed ?? 0, deadline));
    return sources === null ? undefined : { sources };
  },
};
