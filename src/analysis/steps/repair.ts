import type { Projection } from '../../model/approximation.ts';
import { projectionOf } from '../../schemes/marginals.ts';
import { losslessExtension } from '../../search/worst-case/repair.ts';
import { isLosslessWithoutSwitches } from '../lossless.ts';
import type { SchemeStep } from '../scheme-step.ts';
import { ALL_STAGES, watched } from '../step.ts';

export const repair: SchemeStep = {
  name: 'the search for a lossless scheme',
  phase: 'seeking a lossless scheme',
  needs: [ALL_STAGES],
  appliesTo: ({ lossless, approximation }) => !lossless && approximation?.kind === 'projection',
  run(solved, { approximation, vectors }, turn) {
    const { marginals } = approximation as Projection;
    const found = losslessExtension(watched(solved, turn).subject, marginals, vectors, turn.engine);
    const isProved =
      found !== null && isLosslessWithoutSwitches(solved.subject.model, solved.solution, projectionOf(found));
    return { repair: isProved ? found : (turn.earlier?.repair ?? null) };
  },
};
