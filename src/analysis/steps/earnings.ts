// What an agent earns in simulated runs, where the solution's value does not tell that.

import { EXACT } from '../../agent/monitor.ts';
import { policyWithScheme } from '../../agent/one-scheme.ts';
import { measureValue } from '../../evaluate/measure-value.ts';
import type { MeasuredValue } from '../../evaluate/measurements.ts';
import { schemeKey } from '../../schemes/marginals.ts';
import { forEach, FOUND, type SchemeStep } from '../scheme-step.ts';
import { policyUnder } from '../solved-question.ts';
import type { Part, Step } from '../step.ts';

const measuredEarnings: SchemeStep = {
  name: 'the value under the chosen scheme',
  phase: 'measuring the value',
  inputs: ({ options }) => options.runs,
  run(solved, judgement, { engine, earlier }) {
    const { seed, runs } = solved.options;
    const earnings = measureValue(policyUnder(solved, judgement), { seed, runs }, engine);
    return earnings.runs > (earlier?.earnings?.runs ?? 0) ? { earnings } : undefined;
  },
};

const ofFound = forEach(measuredEarnings, FOUND);

/** A factored solution's value is that of its own scheme, but the exported agent keeps the one that was found. */
export const earnings: Step = {
  ...ofFound,
  parts(solved) {
    const { scheme } = solved.solution.valueFunction;
    const found = solved.findings.found?.approximation;
    const isAnother =
      scheme !== undefined && found?.kind === 'projection' && schemeKey(found.marginals) !== schemeKey(scheme);
    return isAnother ? ofFound.parts!(solved) : [];
  },
};

/** A file holds the vectors of a point-based solution, but not what proved its bounds. */
export const givenEarnings: Step = {
  name: 'the value of the given policy',
  parts: ({ subject, options: { seed, runs } }): Part<MeasuredValue>[] => [
    {
      phase: measuredEarnings.phase,
      key: ['given earnings', runs],
      run({ engine, earlier }) {
        const measured = measureValue(policyWithScheme(subject, []), { seed, runs, monitor: EXACT }, engine);
        return measured.runs > (earlier?.runs ?? 0) ? measured : undefined;
      },
      show: (measured) => ({ givenEarnings: measured }),
    },
  ],
};
