// One lane's decision while learning: which actions are tried, and which way their values push the actor.

import type { Random } from '../../support/random.ts';
import { Scores } from './actor.ts';
import { TUNING } from './tuning.ts';

/** An action whose log-odds against the best are below this has no chance worth computing. */
const HOPELESS = -20;

/** Sums from which the value of one unit of score follows by regression. */
export interface Calibration {
  covariance: number;
  variance: number;
}

export class Decision extends Scores {
  /** By action: its reward and the discounted value of the belief after it, where it was tried. */
  readonly values: Float64Array;
  /** The actions that are tried. */
  readonly tried: Int32Array;
  triedCount = 0;
  /** By action: the softmax of the scores, up to a factor, and the chance that it had of being tried. */
  private readonly odds: Float64Array;
  private readonly chances: Float64Array;

  constructor(actionCount: number) {
    super(actionCount);
    [this.values, this.odds, this.chances] = [0, 1, 2].map(() => new Float64Array(actionCount));
    this.tried = new Int32Array(actionCount);
  }

  /** Once it is scored. By systematic sampling, an unlikely action is tried now and then, and then counts for more. */
  drawTried(triesAll: boolean, random: Random): void {
    const { scores, odds, chances, best } = this;
    let total = 0;
    for (let action = 0; action < scores.length; action++) {
      const gap = scores[action] - scores[best];
      total += odds[action] = gap < HOPELESS ? 0 : Math.exp(gap);
    }
    const [perOdds, spare] = [TUNING.triedOneIn / total, TUNING.triedByLot / scores.length];
    let credit = random();
    this.triedCount = 0;
    for (let action = 0; action < scores.length; action++) {
      if (scores[action] === -Infinity) continue;
      const chance = triesAll || action === best ? 1 : Math.min(1, perOdds * odds[action] + spare);
      if (chance < 1) {
        if ((credit += chance) < 1) continue;
        credit--;
      }
      chances[action] = chance;
      this.tried[this.triedCount++] = action;
    }
  }

  highestValue(): number {
    let highest = -Infinity;
    for (let place = 0; place < this.triedCount; place++) highest = Math.max(highest, this.values[this.tried[place]]);
    return highest;
  }

  /**
   * Adds, by column, the gradient of the softmax policy's value and entropy. That vanishes for an action that has
   * become unlikely, so one that did better than the best is lifted as well.
   */
  addSlopes(slopes: Float32Array, scale: number, temperature: number, calibration: Calibration): void {
    const { tried, triedCount, values, scores, odds, chances, columns, best } = this;
    const floor = this.highestValue() - TUNING.widestGap * scale;
    const valueOf = (action: number): number => Math.max(floor, values[action]);
    let [total, meanValue, meanScore] = [0, 0, 0];
    for (let place = 0; place < triedCount; place++) {
      const action = tried[place];
      const weight = odds[action] / chances[action];
      total += weight;
      meanValue += weight * valueOf(action);
      meanScore += weight * scores[action];
    }
    meanValue /= total;
    meanScore /= total;
    for (let place = 0; place < triedCount; place++) {
      const action = tried[place];
      const share = odds[action] / chances[action] / total;
      const [advantage, lead] = [valueOf(action) - meanValue, scores[action] - meanScore];
      const lift =
        (TUNING.lift * Math.max(0, valueOf(action) - valueOf(best))) / (chances[action] * scores.length * scale);
      slopes[columns[action]] += lift + share * (advantage / scale - temperature * lead);
      slopes[columns[best]] -= lift;
      calibration.covariance += share * lead * advantage;
      calibration.variance += share * lead * lead;
    }
  }
}
