import { type Judgement, tightestTotal, type Totals } from '../analysis/result.ts';
import type { ValueFunction } from '../model/value-function.ts';
import { type MeasuredLoss, type MonitoringCost, RUNS_FOR_INTERVAL } from '../evaluate/measurements.ts';
import type { MonitorOptions } from '../agent/monitor.ts';
import { counted } from '../support/words.ts';
import { boundText, numberText, percentText, withoutRounding } from './numbers.ts';
import { marginalCountText } from './schemes.ts';

/** A limit is far above an interval if it doubles the loss, and lies this many of the interval's margins above it. */
const FAR_ABOVE = 3;

/** `1`, or `0.31 (95 % interval 0.28 to 0.34, 2,000 runs; at most 0.42 with 99 % confidence)`. */
export function lossText(measured: MeasuredLoss): string {
  const { loss, interval, atMost, exact, runs, baseline } = measured;
  if (exact) {
    const figure = numberText(withoutRounding(loss));
    return baseline === 'referenceAgent' ? `${figure} (there is no better agent to measure it against)` : figure;
  }
  const against = baselineText(measured);
  const sample = `${counted(runs ?? 0, 'run')}${against === null ? '' : `, against ${against}`}`;
  if (!hasInterval(measured)) return `${numberText(loss, 2)} (only ${sample}; too few for an interval)`;
  const [low, high] = interval.map((end) => numberText(end, 3));
  const allowance = mayHideRareLoss(measured) ? 'allowing for events too rare to have come up, the mean is ' : '';
  const limit = `${allowance}at most ${boundText(atMost, 3)} with 99 % confidence`;
  return `${numberText(loss, 3)} (95 % interval ${low} to ${high}, ${sample}; ${limit})`;
}

function mayHideRareLoss({ loss, interval, atMost }: MeasuredLoss): boolean {
  return atMost - loss > Math.max(Math.abs(loss), FAR_ABOVE * (interval[1] - loss));
}

/** `1`, or `0.31 (95 % interval 0.28 to 0.34)`. */
export function lossBriefly(measured: MeasuredLoss): string {
  const { loss, exact, runs } = measured;
  if (exact) return lossText(measured);
  if (!hasInterval(measured)) return `${numberText(loss, 2)} in only ${counted(runs ?? 0, 'run')}`;
  return `${numberText(loss, 3)} ${uncertaintyText(measured)}`;
}

/** Where the interval would reassure too much, the limit takes its place. */
function uncertaintyText(measured: MeasuredLoss): string {
  if (mayHideRareLoss(measured)) return `(at most ${boundText(measured.atMost, 3)} with 99 % confidence)`;
  return `(95 % interval ${measured.interval.map((end) => numberText(end, 3)).join(' to ')})`;
}

/** It follows "has". */
export function measuredClause(loss: MeasuredLoss): string {
  return isUnclear(loss) ? `no clear loss ${uncertaintyText(loss)}` : `a measured loss of ${lossBriefly(loss)}`;
}

/** It follows "What that loses:". */
export function measuredText(loss: MeasuredLoss): string {
  if (isOwnReference(loss))
    return 'unknown, since the exact agent is too large to run, and no better one was found to measure it against';
  if (isTooFew(loss)) return `not known yet, since there was time for only ${counted(loss.runs!, 'run')}`;
  if (isUnclear(loss)) {
    const gain = loss.interval[1] < 0 ? ', which is a gain' : '';
    return `nothing that the runs can show. The measured loss from this model's start is ${lossText(loss)}${gain}`;
  }
  return `from this model's start, a measured loss of ${lossText(loss)}`;
}

export function isTooFew(loss: MeasuredLoss): boolean {
  return !loss.exact && !hasInterval(loss);
}

/** The runs do not show that there is a loss at all. */
export function isUnclear(loss: MeasuredLoss | null): boolean {
  return loss !== null && !loss.exact && hasInterval(loss) && loss.interval[0] <= 0;
}

/** A monitor loses nothing against itself, which shows nothing. */
export function isOwnReference({ exact, baseline }: MeasuredLoss): boolean {
  return exact && baseline === 'referenceAgent';
}

/** For certain, from the model's own start. */
export function losesNothing(loss: MeasuredLoss | null): boolean {
  return loss !== null && loss.exact && loss.loss <= 0 && !isOwnReference(loss);
}

export function hasInterval({ runs }: MeasuredLoss): boolean {
  return runs !== null && runs >= RUNS_FOR_INTERVAL;
}

/** What stood in for the agent that holds the whole belief, if anything did. */
function baselineText({ baseline, reference }: MeasuredLoss): string | null {
  if (baseline === 'optimalValue') return "the value function's own value";
  if (reference?.kind !== 'projected') return reference?.kind === 'particles' ? monitorText(reference) : null;
  const { marginals, isExact } = reference;
  if (isExact) return null;
  return `a monitor that keeps ${marginals.length === 0 ? 'no correlation' : `${marginalCountText(marginals)} of variables`}`;
}

/** The name of the smallest total. Of equal ones, the simplest. */
function tightestName(totals: Totals): 'U' | 'E' | 'E-region' | 'branch and bound' {
  const isTightest = (total: number | null): boolean =>
    total !== null && boundText(total) === boundText(tightestTotal(totals));
  if (isTightest(totals.u)) return 'U';
  return isTightest(totals.e) ? 'E' : isTightest(totals.eRegion) ? 'E-region' : 'branch and bound';
}

/** Every total, for those who ask: `1.25 by branch and bound; U = 6206, E = 8.9, E-region = 8.9`, and what qualifies them. */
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
    ...(merged ? ['E was simplified to fit the time, so it is looser'] : []),
  ];
  return lead + figures.join(', ') + (remarks.length > 0 ? ` (${remarks.join('; ')})` : '');
}

/** The one total that views show: `at most 1.25 from any start`. Null for an estimate that says nothing. */
export function worstCaseText({ totals, isTotalTelling }: Judgement): string | null {
  if (!isTotalTelling) return null;
  const { guaranteed, residualTerm } = totals;
  const total = tightestTotal(totals);
  if (!guaranteed) return `about ${boundText(total)} from the worst start, which is not proved`;
  const error = residualTerm > 0 ? `, including ${boundText(residualTerm, 2)} for the solver's own error` : '';
  if (total === 0) return '0 from any start';
  return `at most ${boundText(total, total === residualTerm ? 2 : undefined)} from any start${error}`;
}

/** What the worst case covers, where that is not everything. */
export function coverageText({ coverage, isTotalTelling }: Judgement): string | null {
  if (coverage === 1 || !isTotalTelling) return null;
  return `switch sets were found for ${percentText(coverage)} of the policy's visits, and the rest are taken at their worst`;
}

/** On vectors that are not exact, what would bound a loss only estimates it. */
export function boundName({ totals }: Judgement): 'Bound' | 'Estimate' {
  return totals.guaranteed ? 'Bound' : 'Estimate';
}

/** The same for B, which covers one step. */
export function stepBoundName({ origin }: ValueFunction): string {
  return origin === 'exact' ? 'Step bound' : 'Step estimate';
}

export function costText({ numbers, cliqueVariables, cliqueSize, operations }: MonitoringCost): string {
  if (operations !== undefined)
    return `${counted(numbers, 'number')} stored, up to ${counted(operations, 'operation')} for each update`;
  return `${counted(numbers, 'number')} stored, largest clique ${counted(cliqueVariables, 'variable')} (${counted(cliqueSize, 'value')})`;
}

/** A few words, for a lens. Where the total is only an estimate, the measured loss takes its place. */
export function lossLabel({ totals, hasAllStages, lossless, loss }: Judgement): string {
  if (!hasAllStages) return 'No verdict';
  if (lossless) return 'Lossless';
  if (totals.guaranteed) return `Loses at most ${boundText(tightestTotal(totals), 4)}`;
  if (loss === null || isOwnReference(loss)) return 'Loss not measured';
  if (loss.exact || !hasInterval(loss)) return `Measured loss ${lossBriefly(loss)}`;
  if (mayHideRareLoss(loss)) return `Measured loss ≤ ${boundText(loss.atMost, 2)} (99 %)`;
  return `Measured loss ${loss.interval.map((end) => numberText(end, 3)).join(' to ')}`;
}

export function monitorText(monitor: MonitorOptions): string {
  if (monitor.kind !== 'particles') return monitor.kind === 'exact' ? 'the exact agent' : 'the approximate agent';
  if (monitor.confidence !== undefined)
    return `a value-directed particle filter at ${percentText(monitor.confidence)} confidence`;
  return monitor.count === undefined ? 'a particle filter' : `a filter of ${counted(monitor.count, 'particle')}`;
}
