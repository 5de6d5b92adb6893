// The work that is kept for each model. A solution and its results are separate entries, so that an edit to a scheme
// does not write the solution again.

import type { PackedWork } from '../../src/node/jobs/packed-work.ts';
import { compareMerits } from '../../src/solve/solver.ts';
import type { Shelf } from './shelf.ts';

type Label = Pick<PackedWork, 'valueFunctionId' | 'merit'>;

export class WorkStore {
  readonly #shelf: Shelf;
  /** Calls take effect in the order in which they were made. */
  #last: Promise<unknown> = Promise.resolve();

  constructor(shelf: Shelf) {
    this.#shelf = shelf;
  }

  get(key: string): Promise<PackedWork | undefined> {
    return this.#inTurn(async () => {
      const solving = await this.#shelf.get(key);
      if (solving === null) return undefined;
      const label = solving.label as Label;
      const results = await this.#shelf.get(`${key}-${label.valueFunctionId}`);
      return { ...label, solving: solving.bytes, results: results?.bytes ?? null };
    });
  }

  /** A better solution, which another job or window has stored meanwhile, stays. */
  put(key: string, { solving, results, ...label }: PackedWork): void {
    void this.#inTurn(async () => {
      if (solving !== null) {
        const stored = (await this.#shelf.get(key))?.label as Label | undefined;
        if (stored !== undefined && compareMerits(stored.merit, label.merit) > 0) return;
        this.#shelf.put(key, { label, bytes: solving });
      }
      if (results !== null) this.#shelf.put(`${key}-${label.valueFunctionId}`, { label: null, bytes: results });
    });
  }

  /** Returns the bytes that it freed. */
  clear(): Promise<number> {
    return this.#inTurn(() => this.#shelf.clear());
  }

  flush(): Promise<void> {
    return this.#inTurn(() => this.#shelf.flush());
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => {});
    return result;
  }
}
