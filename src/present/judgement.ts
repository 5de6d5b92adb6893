import { type Judgement, tightestTotal, type Totals } from '../analysis/result.ts';
import type { Model } from '../model/model.ts';
import { maximum } from '../model/vector-math.ts';
import { type MeasuredLoss, type MonitoringCost, RUNS_FOR_INTERVAL } from '../evaluate/measurements.ts';
import type { MonitorOptions } from '../agent/monitor.ts';
import { counted } from '../support/words.ts';
import { boundText, numberText, percentText } from './numbers.ts';
import { marginalsByStageText } from './schemes.ts';

const DROPPED_LISTED = 3;
/** A limit is far above an interval if it doubles the loss, and lies this many of the interval's margins above it. */
const FAR_ABOVE = 3;

/** `1`, or `0.31 (95 % interval 0.28 to 0.34, 2,000 runs; at most 0.42 with 99 % confidence)`. */
export function lossText(measured: MeasuredLoss): string {
  const { loss, interval, atMost, exact, runs, baseline } = measured;
  if (exact) {
    const figure = numberText(Math.abs(loss) < 1e-12 ? 0 : loss);
    return baseline === 'referenceAgent' ? `${figure} (it is itself the best monitor that could be afforded)` : figure;
  }
  const against = baselineText(measured);
  const sample = `${counted(runs ?? 0, 'run')}${against === null ? '' : `, against ${against}`}`;
  if (!hasInterval(measured)) return `${numberText(loss, 2)} (only ${sample}; too few for an interval)`;
  const [low, high] = interval.map((end) => numberText(end, 3));
  const isFar = atMost - loss > Math.max(Math.abs(loss), FAR_ABOVE * (interval[1] - loss));
  const limit = `${isFar ? 'rare losses are not ruled out: ' : ''}at most ${boundText(atMost, 3)} with 99 % confidence`;
  return `${numberText(loss, 3)} (95 % interval ${low} to ${high}, ${sample}; ${limit})`;
}

/** For certain, from the model's own start. */
export function losesNothing(loss: MeasuredLoss | null): boolean {
  return loss !== null && loss.exact && loss.loss <= 0 && loss.baseline !== 'referenceAgent';
}

export function hasInterval({ runs }: MeasuredLoss): boolean {
  return runs !== null && runs >= RUNS_FOR_INTERVAL;
}

/** What stood in for the agent that holds the whole belief, if anything did. */
export function baselineText({ baseline, reference }: MeasuredLoss): string | null {
  if (baseline === 'optimalValue') return "the value function's own value";
  if (reference?.kind !== 'projected') return reference?.kind === 'particles' ? monitorText(reference) : null;
  const { marginals, isExact } = reference;
  const largest = maximum(marginals.map(({ length }) => length));
  const kept =
    marginals.length === 0
      ? 'no correlation'
      : `${counted(marginals.length, 'marginal')} of up to ${largest} variables`;
  return `${isExact ? 'an exact' : 'an approximate'} monitor that keeps ${kept}`;
}

/** The name of the smallest total. Of equal ones, the simplest. */
export function tightestName(totals: Totals): 'U' | 'E' | 'E-region' | 'branch and bound' {
  const isTightest = (total: number | null): boolean =>
    total !== null && boundText(total) === boundText(tightestTotal(totals));
  if (isTightest(totals.u)) return 'U';
  return isTightest(totals.e) ? 'E' : isTightest(totals.eRegion) ? 'E-region' : 'branch and bound';
}

/** `1.25 by branch and bound; U = 6206, E = 8.9, E-region = 8.9`, and what qualifies them. */
export function totalsText(totals: Totals): string {
  const { u, e, eRegion, guaranteed, residualTerm, merged } = totals;
  const name = tightestName(totals);
  const lead = name === 'branch and bound' ? `${boundText(tightestTotal(totals))} by ${name}; ` : '';
  const figures = Object.entries({ U: u, E: e, 'E-region': eRegion }).flatMap(([name, total]) =>
    total === null
      ? []
      : [`${name} ${guaranteed ? '=' : '≈'} ${boundText(total, total === residualTerm ? 2 : undefined)}`],
  );
  const remarks = [
    ...(guaranteed ? [] : [figures.length > 1 ? 'estimates' : 'an estimate']),
    ...(residualTerm > 0 ? [`including ${boundText(residualTerm, 2)} for the solver's own error`] : []),
    ...(merged ? ['Alt sets were merged to fit the budget, so E is looser'] : []),
  ];
  return lead + figures.join(', ') + (remarks.length > 0 ? ` (${remarks.join('; ')})` : '');
}

/** Null where the totals are an estimate that says nothing. */
export function worstCaseText({ totals, isTotalTelling }: Judgement): string | null {
  return isTotalTelling ? totalsText(totals) : null;
}

export function costText({ numbers, cliqueVariables, cliqueSize, operations }: MonitoringCost): string {
  if (operations !== undefined)
    return `${counted(numbers, 'number')} stored, up to ${counted(operations, 'operation')} an update`;
  return `${counted(numbers, 'number')} stored, largest clique ${counted(cliqueVariables, 'variable')} (${counted(cliqueSize, 'value')})`;
}

/** `loses at most 8.9 (E); measured loss 1`. Where the total is only an estimate, the measured loss leads. */
export function verdictText({ totals, hasAllStages, isTotalTelling, lossless, loss, coverage }: Judgement): string {
  if (!hasAllStages) return 'no verdict, since the model is not solved';
  const total = boundText(tightestTotal(totals));
  if (totals.guaranteed) {
    if (lossless) return 'lossless';
    return `loses at most ${total} (${tightestName(totals)})${loss === null ? '' : `; measured loss ${lossText(loss)}`}`;
  }
  if (!isTotalTelling && !lossless) return loss === null ? 'loss not measured' : `measured loss ${lossText(loss)}`;
  const covered = coverage < 1 ? `, with ${percentText(coverage)} of the policy's visits analysed` : '';
  const estimate = lossless ? 'lossless, since it keeps all that can matter' : `worst-case estimate ${total}${covered}`;
  return loss === null ? estimate : `measured loss ${lossText(loss)}; ${estimate}`;
}

/** `{F3, F4} with 1 to 3 stages to go, {FM, F3} with 4`; empty if there are none. */
export function droppedText(model: Model, { dropped }: Judgement): string {
  return marginalsByStageText(
    model,
    dropped.map((marginals) => marginals.slice(0, DROPPED_LISTED)),
  );
}

export function monitorText(monitor: MonitorOptions): string {
  if (monitor.kind !== 'particles') return monitor.kind === 'exact' ? 'the exact agent' : 'the approximate agent';
  if (monitor.confidence !== undefined)
    return `a value-directed particle filter at ${percentText(monitor.confidence)} confidence`;
  return monitor.count === undefined ? 'a particle filter' : `a filter of ${counted(monitor.count, 'particle')}`;
}
