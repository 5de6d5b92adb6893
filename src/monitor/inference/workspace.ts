import type { Model } from '../../model/model.ts';
import { oncePer } from '../../support/memo.ts';

/** Factors and steps that a model's caches may hold before they are emptied. */
const MAX_CACHED = 400_000;

/** What all beliefs about one model share: compiled plans, and a count of the work done. */
export class Workspace {
  readonly model: Model;
  /** In multiplications. It leaves out whatever a cache can save, so that a limit on it gives results that repeat. */
  work = 0;
  private readonly caches = new Set<Map<unknown, unknown>>();
  private cached = 0;

  constructor(model: Model) {
    this.model = model;
  }

  remember<Item>(cache: Map<unknown, Item>, key: unknown, item: Item, size: number): Item {
    if (this.cached > MAX_CACHED) {
      for (const full of this.caches) full.clear();
      this.caches.clear();
      this.cached = 0;
    }
    this.cached += size;
    this.caches.add(cache.set(key, item));
    return item;
  }
}

export const workspaceOf = oncePer((model: Model) => new Workspace(model));
