import { switchWitnesses } from '../../bounds/evidence.ts';
import { findSwitchExample } from '../../evaluate/switch-example.ts';
import { findWorstBelief } from '../../evaluate/worst-belief.ts';
import { shareOf } from '../../support/deadline.ts';
import type { SchemeStep } from '../scheme-step.ts';
import { policyUnder } from '../solved-question.ts';
import { ALL_STAGES } from '../step.ts';
import { unlessLost } from './loss.ts';

/** Of the time that is left at each. The search for the worst belief gets the rest, which is at least half. */
const WITNESSES_SHARE = 1 / 4;
const EXAMPLE_SHARE = 1 / 3;

/** The worst initial belief that can be found, and one belief at which a decision really changes. */
export const evidence: SchemeStep = {
  name: 'the worst belief',
  phase: 'seeking the worst belief',
  needs: [ALL_STAGES],
  appliesTo: ({ lossless }) => !lossless,
  run(solved, judgement, turn) {
    const { engine, earlier, attempt } = turn;
    const { deadline } = engine;
    const { seed } = solved.options;
    const policy = policyUnder(solved, judgement);
    const briefly = { ...engine, deadline: shareOf(deadline, WITNESSES_SHARE) };
    const witnesses = attempt(() => switchWitnesses(solved.subject, judgement.vectors, briefly)) ?? [];
    const example = attempt(
      () => findSwitchExample(policy, witnesses, { seed }, shareOf(deadline, EXAMPLE_SHARE)) ?? 'none',
    );
    const starts = witnesses.map(({ belief }) => belief);
    const worst = unlessLost(turn, () => attempt(() => findWorstBelief(policy, starts, { seed }, deadline)));
    return {
      example: example === null || example === 'none' ? (earlier?.example ?? example) : example,
      worst: earlier?.worst && earlier.worst.loss > (worst?.loss ?? -Infinity) ? earlier.worst : worst,
    };
  },
};

/** A worst belief needs losses that can be enumerated, and where there are many schemes it is sought only then. */
export const evidenceWhereEnumerated: SchemeStep = {
  ...evidence,
  appliesTo: ({ lossless, loss }) => !lossless && loss?.exact === true,
};
