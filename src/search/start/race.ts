// Decides between a few finalists by their real losses, in paired runs on common random numbers. It is a race (Maron
// and Moore 1994): the runs double, and those that are clearly worse drop out. The favourite keeps its place unless the
// runs speak against it, so a race that is too short to tell changes nothing.

import { isFactored, type SolvedModel } from '../../agent/epoch.ts';
import { PROJECTED } from '../../agent/monitor.ts';
import { factoredScheme } from '../../agent/one-scheme.ts';
import { rangesOf, widthOf } from '../../evaluate/ranges.ts';
import { referenceMonitor } from '../../evaluate/reference-monitor.ts';
import { type Baseline, lossRunsTask } from '../../evaluate/runs/sampled-loss.ts';
import { hiddenStateCount } from '../../model/model.ts';
import type { Policy } from '../../model/value-function.ts';
import { compileUpdate } from '../../monitor/local/local-belief.ts';
import type { Engine } from '../../solve/engine.ts';
import type { Deadline } from '../../support/deadline.ts';
import { estimate, type Estimate } from '../../support/interval.ts';
import { byCost, type Cost } from './ledger.ts';
import type { Purse } from './purse.ts';

const FIRST_RUNS = 8;
const MAX_RUNS = 4096;
/** Fewer runs than this without a difference do not show that a cheaper scheme is as good. */
const LEAST_RUNS_FOR_TIE = 128;
/** Up to this many hidden states, the true belief costs less than the noise that it removes. */
const MAX_TRACKED_STATES = 2 ** 12;
/** Seeds this far apart give unrelated runs, so the winner's loss is later measured on fresh ones. */
export const FRESH_SEED = 2 ** 32;

export interface Finalist extends Cost {
  readonly policy: Policy;
}

export interface Outcome<Item> {
  /** The cheapest finalist that loses no more than the best. */
  readonly winner: Item;
  /** Those that clearly lost more than another. */
  readonly beaten: ReadonlySet<Item>;
}

interface Racing {
  readonly seed: number;
  /** A smaller difference of loss is worth no cost. */
  readonly negligible: number;
  readonly engine: Engine;
}

/** The first finalist is the favourite. */
export function race<Item extends Finalist>(finalists: readonly Item[], racing: Racing, purse: Purse): Outcome<Item> {
  const { seed, negligible, engine } = racing;
  const baseline = purse.spend(1, ({ deadline }) => baselineFor(finalists[0].policy, deadline)) ?? 'nothing';
  const losses = new Map(finalists.map((finalist) => [finalist, [] as number[]]));
  const beaten = new Set<Item>();
  let [leader, runs] = [finalists[0], 0];
  const gapOf = (rival: Item): Estimate => {
    const [own, leaders] = [losses.get(rival)!, losses.get(leader)!];
    const gaps = Array.from({ length: runs }, (_, run) => own[run] - leaders[run]);
    // A rival can look better in rewards only because the rare penalty that it risks has not been drawn yet.
    const mayHidePenalty = baseline === 'nothing' && gaps.some((gap) => gap !== 0);
    return estimate(gaps, 0, mayHidePenalty ? widthOf(rangesOf(rival.policy).reward) : 0);
  };
  const isBetter = (rival: Item): boolean => gapOf(rival).high < -negligible;
  const isAsGood = (rival: Item): boolean => runs >= LEAST_RUNS_FOR_TIE && gapOf(rival).high <= negligible;
  const isOut = (rival: Item): boolean =>
    beaten.has(rival) || (runs >= LEAST_RUNS_FOR_TIE && gapOf(rival).low >= -negligible && byCost(rival, leader) >= 0);

  for (let field = [...finalists]; field.length > 1 && runs < MAX_RUNS;) {
    const count = Math.max(FIRST_RUNS, runs);
    field.forEach((finalist, at) => {
      const sampling = { policy: finalist.policy, monitor: PROJECTED, initial: undefined, seed: seed + FRESH_SEED };
      const drawn = purse.spend(1 / (field.length - at), ({ deadline, left }) => {
        if (isFactored(finalist.policy))
          compileUpdate(finalist.policy.model, factoredScheme(finalist.policy), deadline);
        return lossRunsTask.run(
          { ...sampling, baseline },
          { first: runs, count, maxWork: left() },
          { ...engine, deadline },
        );
      });
      losses.get(finalist)!.push(...(drawn?.losses ?? []));
    });
    // One that could not even start must not end the race for the others.
    field = field.filter((finalist) => finalist === leader || losses.get(finalist)!.length > 0);
    const common = Math.min(...field.map((finalist) => losses.get(finalist)!.length));
    const isLastRound = common < runs + count;
    runs = common;
    if (runs < FIRST_RUNS) break;

    const rivals = (): Item[] => field.filter((finalist) => finalist !== leader);
    leader =
      rivals()
        .filter(isBetter)
        .sort((a, b) => gapOf(a).mean - gapOf(b).mean)[0] ?? leader;
    leader =
      rivals()
        .filter((rival) => byCost(rival, leader) < 0 && isAsGood(rival))
        .sort(byCost)[0] ?? leader;
    for (const rival of rivals()) if (gapOf(rival).low > negligible) beaten.add(rival);
    field = isLastRound ? [] : [leader, ...rivals().filter((rival) => !isOut(rival))];
  }
  return { winner: leader, beaten };
}

/** Only differences matter, so without the true belief the agents' own rewards do. */
function baselineFor(solved: SolvedModel, deadline: Deadline): Baseline {
  if (isFactored(solved)) return 'nothing';
  const isTracked =
    hiddenStateCount(solved.model) <= MAX_TRACKED_STATES || referenceMonitor(solved, deadline).kind === 'exact';
  return isTracked ? 'exactAgent' : 'nothing';
}
