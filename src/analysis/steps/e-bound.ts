import { eBounds } from '../../bounds/e-bound.ts';
import type { Engine } from '../../solve/engine.ts';
import { dynamicsOf } from '../../solve/exact/dynamics-of.ts';
import { isExpired } from '../../support/deadline.ts';
import type { Judgement, Totals } from '../result.ts';
import type { SchemeStep } from '../scheme-step.ts';
import type { SolvedQuestion } from '../solved-question.ts';
import { ALL_STAGES, type Need } from '../step.ts';

const EXACT_VALUE_FUNCTION: Need = {
  isMet: ({ solution }) => solution.valueFunction.origin === 'exact',
  reason: ({ options }) => (options.bound === 'e' ? 'the model was not solved exactly' : undefined),
};

export const boundE: SchemeStep = {
  name: 'the tighter bound E',
  phase: 'seeking the tighter bound E',
  needs: [ALL_STAGES, EXACT_VALUE_FUNCTION],
  run(solved, judgement, { engine, earlier, fallShort }) {
    const found = eTotals(solved, judgement, engine);
    if (found?.merged !== false && isExpired(engine.deadline)) fallShort();
    if (found === null) return undefined;
    const e = Math.min(found.e, earlier?.totals?.e ?? Infinity);
    return { totals: { ...found, e, eRegion: Math.min(found.eRegion, earlier?.totals?.eRegion ?? Infinity) } };
  },
};

/** The value function must be exact. Null if not even the loosest fits the time. */
export function eTotals(
  { subject, options }: SolvedQuestion,
  { vectors, totals: { residualTerm } }: Judgement,
  engine: Engine,
): (Pick<Totals, 'merged'> & { e: number; eRegion: number }) | null {
  const dynamics = dynamicsOf(subject.model, subject.valueFunction, options, engine.deadline);
  const bounds = eBounds(subject, dynamics, vectors, engine);
  return bounds && { e: bounds.e + residualTerm, eRegion: bounds.eRegion + residualTerm, merged: bounds.merged };
}
