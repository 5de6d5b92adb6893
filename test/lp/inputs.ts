// Seeded inputs that LP solvers find hard.

import { packedRows } from '../../src/model/rows.ts';

const tabulate = (length, entry) => Array.from({ length }, (_, index) => entry(index));
const row = (width, entry) => Float64Array.from({ length: width }, (_, column) => entry(column));

export const rows = (...lists) => lists.map((list) => Float64Array.from(list));
export const below = (random, limit) => Math.floor(random() * limit);

/** Tangents of a convex function, so that most are best somewhere. */
function tangents(random, count, width) {
  return tabulate(count, () => {
    const direction = row(width, () => random() ** 2);
    const length = Math.hypot(...direction);
    return direction.map((value) => value / length);
  });
}

function varied(random, count, width, vary) {
  const bases = tangents(random, 2 + below(random, count / 3), width);
  return tabulate(count, () => vary(bases[below(random, bases.length)], bases[below(random, bases.length)]));
}

/** By name: (random, count, width) => vectors. */
export const VECTOR_FAMILIES = {
  plain: tangents,
  degenerate: (random, count, width) => tabulate(count, () => row(width, () => below(random, 3))),
  duplicated(random, count, width) {
    const sources = tabulate(width, (column) => below(random, column + 1));
    const mixes = varied(random, count, width, (a, b) =>
      random() < 0.5 ? a : a.map((value, at) => (value + b[at]) / 2),
    );
    return mixes.map((vector) => row(width, (column) => vector[sources[column]]));
  },
  'linearly dependent'(random, count, width) {
    const loads = tabulate(width, () => [random(), random(), random()]);
    return tangents(random, count, 3).map(([a, b, c]) =>
      row(width, (at) => a * loads[at][0] + b * loads[at][1] + c * loads[at][2]),
    );
  },
  'nearly parallel': (random, count, width) =>
    varied(random, count, width, (base) => {
      const size = 10 ** -(5 + below(random, 8));
      return base.map((value) => value + size * (random() - 0.5));
    }),
  'badly scaled'(random, count, width) {
    const overall = 10 ** (below(random, 25) - 12);
    const scales = tabulate(width, () => overall * 10 ** -below(random, 7));
    return tangents(random, count, width).map((vector) => vector.map((value, column) => value * scales[column]));
  },
  'far from zero': (random, count, width) =>
    tangents(random, count, width).map((vector) => vector.map((value) => value - 1000)),
};

export function randomBelief(random, width) {
  const sparsity = random();
  const weights = row(width, () => (random() < sparsity ? 0 : -Math.log(random())));
  weights[below(random, width)] += 0.01;
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

/** The states of some bits, with a row for each joint value of each marginal, so that the rows are dependent. */
export function marginalGeometry(bits, marginals) {
  const states = tabulate(2 ** bits, (state) => state);
  const shared = marginals.flatMap((marginal) =>
    tabulate(2 ** marginal.length, (joint) => {
      const columns = states.filter((state) =>
        marginal.every((bit, at) => ((state >> bit) & 1) === ((joint >> at) & 1)),
      );
      return { columns, coefficients: columns.map(() => 1) };
    }),
  );
  return { blocks: Int32Array.from(states), balance: null, shared };
}

export function randomMarginals(random, bits, pairs) {
  const pair = (first) => [first, (first + 1 + below(random, bits - 1)) % bits];
  return [...tabulate(bits, (bit) => [bit]), ...tabulate(pairs, () => pair(below(random, bits)))];
}

/** Flows through a random diagram over some bits, whose last edges end in blocks. Each bit's marginal is shared. */
export function flowGeometry(random, bits, maxNodes, blockCount) {
  const blocks = [];
  const balance = [];
  const shared = [];
  let inflows = [[]];
  for (let bit = 0; bit < bits; bit++) {
    const next = tabulate(Math.min(maxNodes, 2 * inflows.length), () => []);
    const ones = [];
    inflows.forEach((inflow, node) => {
      const edges = [0, 1].map((value) => {
        const edge = blocks.push(bit === bits - 1 ? below(random, blockCount) : -1) - 1;
        next[2 * node + value < next.length ? 2 * node + value : below(random, next.length)].push(edge);
        return edge;
      });
      ones.push(edges[1]);
      balance.push({
        columns: [...edges, ...inflow],
        coefficients: [1, 1, ...inflow.map(() => -1)],
        equals: bit === 0 ? 1 : 0,
      });
    });
    shared.push({ columns: ones, coefficients: ones.map(() => 1) });
    inflows = next;
  }
  return { blocks: Int32Array.from(blocks), balance, shared };
}

/** The terms of a backup. `draw` gives the vectors of all outcomes at once, so that they are of one size. */
export function randomTerms({ draw }, { actions, outcomes, vectors, width }) {
  const all = draw(actions * (1 + outcomes * vectors), width);
  return tabulate(actions, () => ({
    reward: all.pop(),
    projected: tabulate(outcomes, () => packedRows(all.splice(0, vectors))),
  }));
}
