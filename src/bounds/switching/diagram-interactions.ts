// Interaction terms of sets too large to list. A function has a term within which a subset lies exactly when its mixed
// finite difference along that subset is not zero, and that difference is again a diagram. Its largest entry stands in
// for the term's size: an orthogonal length would hide a term that lives on one state in 2^40.

import type { Marginal } from '../../model/approximation.ts';
import type { Diagram, DiagramStore } from '../../model/diagram-store.ts';
import { currentSlot, slotVariable } from '../../model/slot.ts';
import { addScaled, difference, maximum } from '../../model/vector-math.ts';
import { contains, keeps } from '../../schemes/marginals.ts';
import { unlessTooLarge } from '../../support/errors.ts';
import { seededRandom } from '../../support/random.ts';
import { storeFor } from './flow-geometry.ts';
import type { Interactions } from './interactions.ts';
import { NOISE_SHARE, type ReducedSet } from './reduced-set.ts';

/** The search is offered no more than these, the smaller first. */
const MAX_SUBSETS = 200;
/** Diagram steps for one question. Past them the answer is the cautious one. */
const MAX_WORK = 300_000;

interface Term {
  readonly subset: Marginal;
  readonly size: number;
}

export function diagramInteractions(reduced: ReducedSet): Interactions {
  const { vectors, variables } = reduced;
  const random = seededRandom(1);
  const blend = new Float64Array(vectors[0].length);
  for (const vector of vectors) addScaled(blend, vector, 1 + random());
  const subsets: Marginal[] = [];
  visitTerms(reduced, blend, ({ subset }) => (subsets.push(subset) < MAX_SUBSETS ? 'deeper' : 'stop'));
  const indices = new Map(subsets.map((subset, index) => [subset.join(), index]));

  return {
    subsets,
    weights(a, b) {
      const weights = new Float64Array(subsets.length);
      let seen = 0;
      visitTerms(reduced, difference(vectors[a], vectors[b]), ({ subset, size }) => {
        const index = indices.get(subset.join());
        if (index !== undefined) weights[index] = size ** 2;
        return ++seen < MAX_SUBSETS ? 'deeper' : 'stop';
      });
      return weights;
    },
    spannedBy: (marginals) => (a, b) =>
      marginals.some((marginal) => contains(marginal, variables)) ||
      visitTerms(reduced, difference(vectors[a], vectors[b]), ({ subset }) =>
        keeps(marginals, subset) ? 'deeper' : 'stop',
      ),
  };
}

/** Visits the subsets of two or more variables that interact, the smaller first. True if it saw them all. */
function visitTerms(reduced: ReducedSet, values: Float64Array, visit: (term: Term) => 'deeper' | 'stop'): boolean {
  const store = storeFor(reduced, MAX_WORK);
  const visitAll = (): boolean => {
    const whole = store.fromTable(reduced.partition, (block) => store.constant(values[block]));
    const queue = [{ subset: [] as Marginal, slopes: [whole] }];
    for (const { subset, slopes } of queue) {
      const tested = new Set(slopes.flatMap((slope) => [...store.support(slope)].map(slotVariable)));
      for (const variable of [...tested].filter((other) => other > (subset.at(-1) ?? -1)).sort((a, b) => a - b)) {
        const steeper = [...new Set(slopes.flatMap((slope) => slopesAlong(store, reduced, slope, variable)))];
        const size = maximum(steeper.flatMap((slope) => store.toTable(slope).leaves.map(Math.abs)));
        if (size <= NOISE_SHARE * reduced.tolerance) continue;
        const larger = [...subset, variable];
        if (larger.length > 1 && visit({ subset: larger, size }) === 'stop') return false;
        queue.push({ subset: larger, slopes: steeper });
      }
    }
    return true;
  };
  return unlessTooLarge(visitAll) ?? false;
}

/** What changes when the variable goes from its first value to each other one. */
function slopesAlong(store: DiagramStore, { sizes }: ReducedSet, diagram: Diagram, variable: number): Diagram[] {
  const [first, ...others] = Array.from({ length: sizes[variable] }, (_, value) =>
    store.restrict(diagram, currentSlot(variable), value),
  );
  return others.map((other) => store.combine(other, first, (a, b) => a - b));
}
