// The probabilities of many small terms under a cloud. Particles go through a term's diagram together, as a set with
// one bit for each, which is about ten times quicker than looking each term up for each particle.

import type { Model } from '../model/model.ts';
import { slotVariable } from '../model/slot.ts';
import { NO_COLUMN, type TermSet } from '../model/value-function.ts';
import { maximum } from '../model/vector-math.ts';
import type { Cloud } from './cloud.ts';
import { normalize } from './inference/factor.ts';
import { workspaceOf } from './inference/workspace.ts';

export function cloudByColumn(model: Model, cloud: Cloud, { terms, blockCount }: TermSet): Float64Array {
  const words = Math.ceil(cloud.weights.length / 32);
  const having = particlesByValue(model, cloud, words);
  const weights = weightsByByte(normalize(cloud.weights.slice()), words);
  const reaching = new Int32Array(
    words *
      maximum(
        terms.map(({ nodes }) => nodes.length),
        0,
      ),
  );
  const columns = new Float64Array(blockCount);
  let work = 256 * 4 * words + 5 * cloud.values.length;
  for (const { root, nodes, leaves } of terms) {
    if (root < 0 && leaves[~root] !== NO_COLUMN) columns[leaves[~root]] = 1;
    for (let at = 0; at < words * nodes.length; at++) reaching[at] = at >= words * root ? -1 : 0;
    for (let node = root; node >= 0; node--) {
      const { slot, children } = nodes[node];
      const sets = having[slotVariable(slot)];
      for (let value = 0; value < children.length; value++) {
        const child = children[value];
        if (child < 0 && leaves[~child] === NO_COLUMN) continue;
        work += 8 * words;
        for (let word = 0; word < words; word++) {
          const bits = reaching[node * words + word] & sets[value * words + word];
          if (child >= 0) reaching[child * words + word] |= bits;
          else if (bits !== 0) columns[leaves[~child]] += weightOf(bits, weights, 1024 * word);
        }
      }
    }
  }
  workspaceOf(model).work += work;
  return columns;
}

/** By variable, the set of particles that have each value. */
function particlesByValue({ states }: Model, { values, weights }: Cloud, words: number): Int32Array[] {
  return states.map((state, variable) => {
    const sets = new Int32Array(words * state.values.length);
    for (let particle = 0; particle < weights.length; particle++) {
      sets[values[particle * states.length + variable] * words + (particle >> 5)] |= 1 << (particle & 31);
    }
    return sets;
  });
}

/** For each group of eight particles, the weight of each of its 256 subsets. */
function weightsByByte(shares: Float64Array, words: number): Float64Array {
  const weights = new Float64Array(1024 * words);
  shares.forEach((share, particle) => {
    const [start, bit] = [256 * (particle >> 3), 1 << (particle & 7)];
    for (let subset = 0; subset < bit; subset++) weights[start + bit + subset] = weights[start + subset] + share;
  });
  return weights;
}

function weightOf(bits: number, weights: Float64Array, start: number): number {
  return (
    weights[start + (bits & 255)] +
    weights[start + 256 + ((bits >> 8) & 255)] +
    weights[start + 512 + ((bits >> 16) & 255)] +
    weights[start + 768 + (bits >>> 24)]
  );
}
