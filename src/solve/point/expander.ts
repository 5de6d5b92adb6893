import type { WeightedStates } from './belief.ts';
import type { Listing } from './listing.ts';
import type { Meter } from './meter.ts';
import type { Step } from './steps.ts';

/** A next belief, weighted by the probability of its outcome. It lasts until the next expansion. */
export interface Child extends WeightedStates {
  readonly outcome: number;
  readonly visible: number;
  /** It lumps together what was too unlikely to keep apart, so it is not a belief that the agent can hold. */
  readonly isRemainder: boolean;
}

/** How much of a wide sensor is expanded: coarsely in general, finely to choose a new plan's successors. */
export const COARSE = 1e-2;
export const FINE = 1e-4;
/** Weights below this go to the remainder in any case, well before arithmetic on them underflows. */
const NEGLIGIBLE = 1e-30;

/** Computes the beliefs that can follow a belief, in buffers that it reuses. */
export class Expander {
  private readonly listing: Listing;
  private readonly meter: Meter;
  private readonly predicted: Float64Array;
  private readonly reached: Int32Array;
  /** By sight, the outcomes of the step at hand. */
  private readonly firstOutcomes: Int32Array;
  /** By hidden state, where `mergeRepeats` last put it. */
  private readonly places: Int32Array;
  private ends = new Int32Array(0);
  /** Entries in the order in which they arise, and then grouped by outcome. */
  private looseOutcomes = new Int32Array(0);
  private looseStates = new Int32Array(0);
  private looseWeights = new Float64Array(0);
  private states = new Int32Array(0);
  private weights = new Float64Array(0);

  constructor(listing: Listing, meter: Meter) {
    this.listing = listing;
    this.meter = meter;
    this.predicted = new Float64Array(listing.stateOf.length);
    this.reached = new Int32Array(listing.stateOf.length);
    this.firstOutcomes = new Int32Array(listing.sightCount);
    this.places = new Int32Array(listing.hidden.count);
  }

  /** With a wide sensor, pairs of arrival and observation below `cutoff` times the likeliest go to the remainder. */
  expand(belief: WeightedStates, step: Step, cutoff = COARSE): Child[] {
    this.makeRoom(step);
    for (const { sight, firstOutcome } of step.branches) this.firstOutcomes[sight] = firstOutcome;
    const reachedCount = this.predict(belief, step);
    const least = step.sensor.isWide ? cutoff * this.likeliestPair(step, reachedCount) : NEGLIGIBLE;
    this.group(step, this.observe(step, reachedCount, least));
    if (this.listing.hidden.count < this.listing.arrivalsPerSight) this.mergeRepeats(step);
    return this.children(step);
  }

  private makeRoom({ outcomeCount, sensorEntries, arrivalCount }: Step): void {
    const room = sensorEntries + arrivalCount;
    if (this.ends.length < outcomeCount) this.ends = new Int32Array(outcomeCount);
    if (this.states.length >= room) return;
    this.meter.bytes += 28 * (room - this.states.length);
    this.looseOutcomes = new Int32Array(room);
    this.looseStates = new Int32Array(room);
    this.looseWeights = new Float64Array(room);
    this.states = new Int32Array(room);
    this.weights = new Float64Array(room);
  }

  private predict({ states, weights, from, to }: WeightedStates, { action, firstState }: Step): number {
    const { starts, columns, values } = action.transitions;
    const { predicted, reached } = this;
    let count = 0;
    let work = 0;
    for (let entry = from; entry < to; entry++) {
      const weight = weights[entry];
      const start = starts[firstState + states[entry]];
      const end = starts[firstState + states[entry] + 1];
      for (let at = start; at < end; at++) {
        const arrival = columns[at];
        const added = weight * values[at];
        if (predicted[arrival] === 0 && added > 0) reached[count++] = arrival;
        predicted[arrival] += added;
      }
      work += end - start + 2;
    }
    this.meter.work += 4 * work;
    return count;
  }

  private likeliestPair({ sensor }: Step, reachedCount: number): number {
    let likeliest = 0;
    for (let at = 0; at < reachedCount; at++) {
      likeliest = Math.max(likeliest, this.predicted[this.reached[at]] * sensor.peaks[this.reached[at]]);
    }
    return likeliest;
  }

  /** Lists the entries, counts each outcome's in `ends`, and clears the prediction. */
  private observe({ sensor, outcomeCount }: Step, reachedCount: number, least: number): number {
    const { starts, columns, values, counts, peaks, tails } = sensor;
    const { predicted, reached, ends, looseOutcomes, looseStates, looseWeights } = this;
    const { stateOf, arrivalsPerSight } = this.listing;
    const hiddenCount = this.listing.hidden.count;
    ends.fill(0, 0, outcomeCount);
    let count = 0;
    let work = outcomeCount;
    for (let entry = 0; entry < reachedCount; entry++) {
      const arrival = reached[entry];
      const sight = (arrival / arrivalsPerSight) | 0;
      const hidden = stateOf[arrival] % hiddenCount;
      const firstOutcome = this.firstOutcomes[sight];
      const probability = predicted[arrival];
      predicted[arrival] = 0;
      let left = probability;
      if (probability * peaks[arrival] >= least) {
        left = probability * tails[arrival];
        const end = starts[arrival + 1];
        for (let at = starts[arrival]; at < end; at++) {
          const weight = probability * values[at];
          if (weight < least) {
            left += weight;
            continue;
          }
          ends[(looseOutcomes[count] = firstOutcome + columns[at])]++;
          looseStates[count] = hidden;
          looseWeights[count++] = weight;
        }
        work += end - starts[arrival];
      }
      if (left === 0) continue;
      ends[(looseOutcomes[count] = firstOutcome + counts[sight])]++;
      looseStates[count] = hidden;
      looseWeights[count++] = left;
    }
    this.meter.work += 3 * work + 10 * (count + reachedCount);
    return count;
  }

  /** A counting sort, after which `ends` holds where each outcome's entries end. */
  private group({ outcomeCount }: Step, entryCount: number): void {
    const { ends, looseOutcomes, looseStates, looseWeights, states, weights } = this;
    for (let outcome = 0, start = 0; outcome < outcomeCount; outcome++) {
      const count = ends[outcome];
      ends[outcome] = start;
      start += count;
    }
    for (let entry = 0; entry < entryCount; entry++) {
      const at = ends[looseOutcomes[entry]]++;
      states[at] = looseStates[entry];
      weights[at] = looseWeights[entry];
    }
  }

  /** Adds up the entries of an outcome whose arrivals become the same state. */
  private mergeRepeats({ outcomeCount }: Step): void {
    const { ends, states, weights, places } = this;
    let at = 0;
    let count = 0;
    for (let outcome = 0; outcome < outcomeCount; outcome++) {
      for (const first = count; at < ends[outcome]; at++) {
        const place = places[states[at]];
        if (place >= first && place < count && states[place] === states[at]) {
          weights[place] += weights[at];
          continue;
        }
        places[(states[count] = states[at])] = count;
        weights[count++] = weights[at];
      }
      ends[outcome] = count;
    }
    this.meter.work += 6 * at;
  }

  private children({ branches }: Step): Child[] {
    const { ends, states, weights } = this;
    const children: Child[] = [];
    let from = 0;
    for (const { visible, firstOutcome, remainder } of branches) {
      for (let outcome = firstOutcome; outcome <= remainder; outcome++) {
        const to = ends[outcome];
        if (to > from)
          children.push({ states, weights, from, to, outcome, visible, isRemainder: outcome === remainder });
        from = to;
      }
    }
    this.meter.work += 200 + 100 * children.length;
    return children;
  }
}
