import { practicalCover } from '../../src/schemes/junction-tree.ts';
import { projectionOf } from '../../src/schemes/marginals.ts';

/** Any marginals of two or three variables, practical or not. */
export function randomMarginals(model, random) {
  return Array.from({ length: Math.floor(3 * random()) }, () =>
    [...model.states.keys()]
      .map((variable) => [random(), variable])
      .sort((a, b) => a[0] - b[0])
      .slice(0, random() < 0.85 ? 2 : 3)
      .map((pair) => pair[1])
      .sort((a, b) => a - b),
  );
}

export function randomProjection(model, random) {
  return projectionOf(practicalCover(randomMarginals(model, random)));
}

export function randomTree(model, random) {
  const grow = (free) => {
    if (free.length === 0 || random() < 0.25) return null;
    const variable = free[Math.floor(random() * free.length)];
    return {
      variable,
      children: model.states[variable].values.map(() => grow(free.filter((other) => other !== variable))),
    };
  };
  return { kind: 'tree', root: grow([...model.states.keys()]) };
}

/** Every entry is positive, so its agent never rules out what then happens. */
export function randomLinearMap(model, random) {
  const size = model.states.reduce((count, { values, visible }) => count * (visible ? 1 : values.length), 1);
  const matrix = Array.from({ length: size }, (_, state) => {
    const row = Array.from({ length: size }, (_, target) => 0.01 + random() ** 4 + (target === state ? 1 : 0));
    const total = row.reduce((sum, share) => sum + share);
    return row.map((share) => share / total);
  });
  return { kind: 'linear', matrix };
}
