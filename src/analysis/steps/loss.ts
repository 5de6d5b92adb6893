// What a monitor costs, and what it loses from the model's initial belief.

import { PROJECTED } from '../../agent/monitor.ts';
import { policyWithScheme } from '../../agent/one-scheme.ts';
import { measureLoss } from '../../evaluate/measure-loss.ts';
import { type MeasuredLoss, RUNS_FOR_INTERVAL } from '../../evaluate/measurements.ts';
import { monitoringCost } from '../../evaluate/monitoring-cost.ts';
import { ImpossibleObservationError } from '../../monitor/percept.ts';
import type { Deadline } from '../../support/deadline.ts';
import { OutOfTimeError } from '../../support/errors.ts';
import { isSameData } from '../../support/same-data.ts';
import type { SchemeStep } from '../scheme-step.ts';
import { policyUnder } from '../solved-question.ts';
import { ALL_STAGES, type Part, SCHEME_NAME, type Step, type Turn } from '../step.ts';

export const costOfMonitoring: SchemeStep = {
  name: 'the cost of monitoring',
  phase: 'counting the cost of monitoring',
  needs: [ALL_STAGES],
  run: (solved, judgement) => ({ cost: monitoringCost(policyUnder(solved, judgement)) }),
};

export const measuredLoss: SchemeStep = {
  name: 'the measured loss',
  phase: 'measuring the loss',
  needs: [ALL_STAGES],
  inputs: ({ options }) => options.runs,
  run(solved, judgement, turn) {
    const { seed, runs } = solved.options;
    const measure = (count: number | undefined, deadline: Deadline): MeasuredLoss | null =>
      unlessLost(turn, () =>
        measureLoss(policyUnder(solved, judgement), { seed, runs: count }, { ...turn.engine, deadline }),
      );
    let loss: MeasuredLoss | null;
    try {
      loss = measure(runs, turn.engine.deadline);
    } catch (error) {
      // Every view opens with the recommended scheme's loss, so its first few runs may take the overtime.
      const isAdvised = isSameData(judgement.approximation, solved.findings.recommended?.approximation);
      if (!(error instanceof OutOfTimeError) || !isAdvised || turn.earlier?.loss) throw error;
      turn.fallShort();
      loss = measure(Math.min(runs ?? Infinity, RUNS_FOR_INTERVAL), turn.overtime);
    }
    return loss === null ? undefined : { loss: surerLoss(turn.earlier?.loss, loss) };
  },
};

export const schemeSimulation: Step = {
  name: 'the simulation',
  conclude: ({ findings: { found } }) => ({
    simulation: found?.loss ? { monitor: PROJECTED, loss: found.loss } : null,
  }),
};

/** For a monitor that uses no scheme, such as a particle filter. */
export const monitorSimulation: Step = {
  name: measuredLoss.name,
  needs: [ALL_STAGES],
  parts({ subject: { model, valueFunction }, options: { seed, runs, monitor = PROJECTED } }): Part<MeasuredLoss>[] {
    const run = ({ engine, earlier }: Turn<MeasuredLoss>): MeasuredLoss => {
      const policy = policyWithScheme({ model, valueFunction }, []);
      return surerLoss(earlier, measureLoss(policy, { seed, runs, monitor }, engine));
    };
    const key = ['simulation', monitor, runs] as const;
    return [{ phase: measuredLoss.phase, key, run, show: (loss) => ({ simulation: { monitor, loss } }) }];
  },
};

function surerLoss(earlier: MeasuredLoss | null | undefined, later: MeasuredLoss): MeasuredLoss {
  return earlier && (earlier.runs ?? Infinity) > (later.runs ?? Infinity) ? earlier : later;
}

/** A linear map may rule out a state that then occurs, which leaves its agent with no belief at all. */
export function unlessLost<Result>({ note }: Pick<Turn<unknown>, 'note'>, measure: () => Result): Result | null {
  try {
    return measure();
  } catch (error) {
    if (!(error instanceof ImpossibleObservationError)) throw error;
    note(`The loss of ${SCHEME_NAME} was not measured: its agent can meet an observation that it holds impossible.`);
    return null;
  }
}
