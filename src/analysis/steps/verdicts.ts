import { judgementFor, verdictFromStart, verdictOn } from '../requirements.ts';
import type { Step } from '../step.ts';

/** A proof or a witness shows at once. "Unproven" waits until every step that might decide it has run. */
export const verdicts: Step = {
  name: 'the verdicts',
  conclude(solved, isFinal) {
    const requirements = solved.problem.requirements.map((requirement) => {
      const { maxLoss, fromStart } = requirement;
      const judgement = judgementFor(solved, requirement);
      const verdict = judgement && (fromStart ? verdictFromStart : verdictOn)(solved, judgement, maxLoss);
      return isFinal || verdict?.verdict !== 'unproven' ? verdict : null;
    });
    return { requirements };
  },
};
