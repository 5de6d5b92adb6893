import type { Projection } from '../../model/approximation.ts';
import { losslessExtension } from '../../search/worst-case/repair.ts';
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
    return { repair: found ?? turn.earlier?.repair ?? null };
  },
};
