import { measureValue } from '../../evaluate/measure-value.ts';
import { schemeKey } from '../../schemes/marginals.ts';
import { forEach, FOUND, type SchemeStep } from '../scheme-step.ts';
import { policyUnder } from '../solved-model.ts';
import type { Step } from '../step.ts';

const measuredEarnings: SchemeStep = {
  name: 'the value under the chosen scheme',
  phase: 'measuring the value',
  inputs: ({ options }) => options.runs,
  run(solved, judgement, { engine, earlier }) {
    const earnings = measureValue(policyUnder(solved, judgement), solved.options, engine);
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
