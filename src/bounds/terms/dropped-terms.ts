// The vector-space test (Poupart and Boutilier 2001) for sums of terms. A projection leaves the expectation of every
// term within one of its marginals as it was, so only the other terms can move two vectors apart. The test looks at
// terms one by one, and so misses those that cancel each other.

import type { Marginal } from '../../model/approximation.ts';
import type { Model } from '../../model/model.ts';
import { variablesRead } from '../../model/network.ts';
import { NO_COLUMN, type TermSet } from '../../model/value-function.ts';
import { keeps } from '../../schemes/marginals.ts';
import { lookUpOrMake } from '../../support/memo.ts';

/** A variance below this share of the largest is rounding alone. */
const ROUNDING = 1e-20;

interface DroppedTerm {
  readonly scope: Marginal;
  /** Its distinct leaves. */
  readonly columns: readonly number[];
}

/** The terms of a set that a scheme does not keep. */
export class DroppedTerms {
  private readonly terms: readonly DroppedTerm[];
  /**
   * By vector, each term's values less that of its first leaf, which changes no spread. Terms with two leaves, and so
   * one number, come first.
   */
  private readonly rows: readonly Float64Array[];
  private readonly binaryCount: number;

  constructor(model: Model, { terms, vectors }: TermSet, marginals: readonly Marginal[]) {
    const isKept = new Map<string, boolean>();
    this.terms = terms
      .map((term) => ({
        scope: variablesRead(term, 'current').filter((variable) => !model.states[variable].visible),
        columns: [...new Set(term.leaves)],
      }))
      .filter(({ scope }) => !lookUpOrMake(isKept, scope.join(), () => keeps(marginals, scope)))
      .filter(({ columns }) => columns.length > 1)
      .sort((a, b) => a.columns.length - b.columns.length);
    this.binaryCount = this.terms.filter(({ columns }) => columns.length === 2).length;
    const cells = this.terms.flatMap(({ columns: [first, ...others] }) => others.map((column) => ({ first, column })));
    this.rows = vectors.map(({ values }) => {
      const at = (column: number): number => (column === NO_COLUMN ? 0 : values[column]);
      return new Float64Array(cells.length).map((_, cell) => at(cells[cell].column) - at(cells[cell].first));
    });
  }

  /** The most by which the projection can change the difference of two vectors. */
  spread(vector: number, rival: number): number {
    return this.spreadOf(this.rows[vector], this.rows[rival]);
  }

  /** At least every spread of the vector, without a look at each rival. */
  largestSpreads(): number[] {
    const middle = this.rows[0].map((_, cell) => this.rows.reduce((sum, row) => sum + row[cell], 0) / this.rows.length);
    const radii = this.rows.map((row) => this.spreadOf(row, middle));
    const largest = radii.reduce((a, b) => Math.max(a, b));
    return radii.map((radius) => radius + largest);
  }

  /** The scopes on which the vectors differ, those with the most variance among the vectors first. */
  weightiest(): Marginal[] {
    const totals = new Map<string, { scope: Marginal; variance: number }>();
    let cell = 0;
    for (const { scope, columns } of this.terms) {
      const total = lookUpOrMake(totals, scope.join(), () => ({ scope, variance: 0 }));
      for (const end = cell + columns.length - 1; cell < end; cell++) {
        let [sum, squares] = [0, 0];
        for (const row of this.rows) {
          const offset = row[cell] - this.rows[0][cell];
          sum += offset;
          squares += offset * offset;
        }
        total.variance += squares - (sum * sum) / this.rows.length;
      }
    }
    const ranked = [...totals.values()].sort((a, b) => b.variance - a.variance);
    return ranked.filter(({ variance }) => variance > ROUNDING * ranked[0].variance).map(({ scope }) => scope);
  }

  private spreadOf(a: Float64Array, b: Float64Array): number {
    let [spread, cell] = [0, 0];
    for (; cell < this.binaryCount; cell++) spread += Math.abs(a[cell] - b[cell]);
    for (let term = this.binaryCount; term < this.terms.length; term++) {
      let [least, most] = [0, 0];
      for (const end = cell + this.terms[term].columns.length - 1; cell < end; cell++) {
        least = Math.min(least, a[cell] - b[cell]);
        most = Math.max(most, a[cell] - b[cell]);
      }
      spread += most - least;
    }
    return spread;
  }
}
