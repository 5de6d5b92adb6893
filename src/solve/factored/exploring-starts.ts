// Restarts from situations in which a rarely seen term held, as in Go-Explore (Ecoffet and others 2021). A reward that
// takes twenty right moves is then learnt backwards from its end.

import { indexAt } from '../../monitor/simulator.ts';
import type { Random } from '../../support/random.ts';
import type { Runs } from './runs.ts';
import type { Setup } from './setup.ts';
import type { SparseVectors } from './sparse-vectors.ts';

/** A term holds where it is at least this likely. */
const LIKELY = 0.6;

/** By term: how often it held, and the latest situation that was kept for it. */
export interface Archive {
  readonly counts: Float64Array;
  readonly situations: readonly (Float32Array | null)[];
}

export class ExploringStarts {
  private readonly runs: Runs;
  private readonly situationLength: number;
  private readonly counts: Float64Array;
  private readonly situations: (Float32Array | null)[];
  private readonly weights: Float64Array;

  constructor({ terms, situationLength }: Setup, runs: Runs, saved?: Archive) {
    this.runs = runs;
    this.situationLength = situationLength;
    this.counts = saved?.counts.slice() ?? new Float64Array(terms.length);
    this.situations = terms.map((_, term) => saved?.situations[term]?.slice() ?? null);
    this.weights = this.counts.map((_, term) => this.weightOf(term));
  }

  saved(): Archive {
    return { counts: this.counts, situations: this.situations };
  }

  /** Keeps the lane's situation for one of the terms that hold in it, the rarer the likelier. */
  note(inputs: SparseVectors, lane: number, random: Random): void {
    let [chosen, total] = [-1, 0];
    for (let entry = 0; entry < inputs.counts[lane]; entry++) {
      const term = inputs.row(lane, entry);
      if (term < 0 || inputs.coefficient(lane, entry) < LIKELY) continue;
      const rarity = 1 / ++this.counts[term];
      if (random() * (total += rarity) < rarity) chosen = term;
      this.weights[term] = this.weightOf(term);
    }
    if (chosen < 0) return;
    this.runs.save(lane, (this.situations[chosen] ??= new Float32Array(this.situationLength)));
    this.weights[chosen] = this.weightOf(chosen);
  }

  restore(lane: number, random: Random): void {
    const { weights } = this;
    let total = 0;
    for (let term = 0; term < weights.length; term++) total += weights[term];
    if (total > 0) this.runs.restore(lane, this.situations[indexAt(weights, total * random())]!);
  }

  private weightOf(term: number): number {
    return this.situations[term] === null ? 0 : 1 / Math.sqrt(this.counts[term]);
  }
}
