import { verdictFromStart, verdictOn } from '../requirements.ts';
import type { Step } from '../step.ts';

/** A proof or a witness shows at once. "Unproven" waits until every step that might decide it has run. */
export const verdicts: Step = {
  name: 'the verdicts',
  conclude(solved, isFinal) {
    const { problem, options, findings } = solved;
    const requirements = problem.requirements.map(({ scheme, maxLoss, fromStart }) => {
      const judgement =
        scheme !== null ? findings.declared[scheme] : options.scheme === undefined ? findings.found : null;
      const verdict = judgement && (fromStart ? verdictFromStart : verdictOn)(solved, judgement, maxLoss);
      return isFinal || verdict?.verdict !== 'unproven' ? verdict : null;
    });
    return { requirements };
  },
};
