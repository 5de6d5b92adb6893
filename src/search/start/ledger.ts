import type { Marginal } from '../../model/approximation.ts';
import type { Model } from '../../model/model.ts';
import { constraintCount } from '../../schemes/lattice.ts';
import { storedNumbers } from '../../schemes/stored-numbers.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import type { Purse } from './purse.ts';
import type { Misstep } from './replay.ts';

/** Practical, and in the form of `correlations`. */
export type Scheme = readonly Marginal[];

export function distinct(schemes: readonly Scheme[]): Scheme[] {
  return [...new Map(schemes.map((scheme) => [scheme.join(';'), scheme])).values()];
}

export interface Cost {
  readonly numbers: number;
  /** They break ties: a pair of Booleans stores no more than the two alone. */
  readonly constraints: number;
}

export function costOf(model: Model, scheme: Scheme): Cost {
  return { numbers: storedNumbers(model, scheme), constraints: constraintCount(scheme, model.states.length) };
}

export function byCost(a: Cost, b: Cost): number {
  return a.numbers - b.numbers || a.constraints - b.constraints;
}

/** Neither figure is negative. Both are infinite for a scheme that cannot be run. */
export interface Rating {
  readonly loss: number;
  /** What a search minimises: the loss, or a smoother figure that is at least as large. */
  readonly risk: number;
  readonly costliest?: Misstep | null;
}

/** Both ways throw once the purse is spent. */
export interface Rater {
  rate(scheme: Scheme, purse: Purse): Rating;
  /** On a part of the evidence, where it has parts. */
  readonly briefly: Rater['rate'] | null;
}

export interface Entry extends Rating, Cost {
  readonly scheme: Scheme;
}

/** Every scheme that one rater has rated in full. A search that is cut short leaves its result here. */
export class Ledger {
  readonly model: Model;
  readonly rater: Rater;
  /** A smaller difference of risk is worth no cost. */
  negligible: number;
  private readonly known = new Map<string, Entry>();

  constructor(model: Model, rater: Rater, negligible = 0) {
    this.negligible = negligible;
    this.model = model;
    this.rater = rater;
  }

  has(scheme: Scheme): boolean {
    return this.known.has(scheme.join(';'));
  }

  get(scheme: Scheme): Entry | undefined {
    return this.known.get(scheme.join(';'));
  }

  /** `rating` stands in for the rater's, where it is known without. */
  enter(scheme: Scheme, purse: Purse, rating?: Rating): Entry {
    return lookUpOrMake(this.known, scheme.join(';'), () => ({
      scheme,
      ...(rating ?? this.rater.rate(scheme, purse)),
      ...costOf(this.model, scheme),
    }));
  }

  /** The cheapest first. */
  get entries(): Entry[] {
    return [...this.known.values()].sort((a, b) => byCost(a, b) || a.risk - b.risk);
  }

  /** The cheapest of the best, or of those whose risk is allowed. It needs an entry. */
  choice(allowed = 0): Entry {
    const { entries } = this;
    const least = entries.reduce((risk, entry) => Math.min(risk, entry.risk), Infinity);
    return entries.find(({ risk }) => risk <= Math.max(least, allowed) + this.negligible)!;
  }

  /** Those that lose less than every cheaper one, the cheapest first. */
  get frontier(): Entry[] {
    const frontier: Entry[] = [];
    for (const entry of this.entries)
      if (entry.loss < (frontier.at(-1)?.loss ?? Infinity) - this.negligible) frontier.push(entry);
    return frontier;
  }
}
