// Switch sets, B and U for schemes that are given.

import { judgeApproximation } from '../../bounds/judge.ts';
import type { NamedScheme } from '../../model/problem.ts';
import { judgementOf, tighterVectors } from '../judgement.ts';
import type { Judgement } from '../result.ts';
import { OWN, type Place } from '../scheme-step.ts';
import type { SolvedQuestion } from '../solved-question.ts';
import { type Part, type Step, watched } from '../step.ts';

const LOOSENESS = 'The worst case was too costly to work out in full, so the figure for it may be too high.';

export function boundingPart(
  solved: SolvedQuestion,
  { name, approximation }: NamedScheme,
  put: Place['put'],
): Part<Judgement> {
  return {
    phase: `bounding ${name}`,
    key: ['bounds', approximation],
    run(turn) {
      const found = judgeApproximation(
        watched(solved, turn).subject,
        approximation,
        turn.engine,
        turn.earlier?.vectors,
      );
      const vectors = tighterVectors(turn.earlier?.vectors, found);
      // The result is its own checkpoint, as long as turns add to it.
      turn.saveCheckpoint(vectors === turn.earlier?.vectors ? undefined : true);
      return vectors === turn.earlier?.vectors ? undefined : judgementOf(solved, '', approximation, vectors);
    },
    show: (judgement, findings) => put({ ...judgement, name }, findings),
  };
}

/** The one scheme that the options put in the place of the search. */
export const givenScheme: Step = {
  name: 'the bounds of the given scheme',
  isEssential: true,
  parts: (solved) => [boundingPart(solved, solved.options.scheme as NamedScheme, (found) => ({ found }))],
};

export const declaredSchemes: Step = {
  name: 'the bounds of the declared schemes',
  isEssential: true,
  parts: (solved) =>
    solved.problem.schemes.map((scheme, at) =>
      boundingPart(solved, scheme, (judgement, { declared }) => ({ declared: declared.with(at, judgement) })),
    ),
};

export const looseness: Step = {
  name: 'the note on loose bounds',
  conclude({ findings }, isFinal) {
    // A total that tells nothing is not shown, and so needs no note.
    const isLoose = ({ judgement }: Place): boolean =>
      judgement !== null && judgement.isTotalTelling && judgement.vectors.flat(2).some(({ loose }) => loose);
    return isFinal && OWN(findings).some(isLoose) ? { notes: [...findings.notes, LOOSENESS] } : {};
  },
};
