import { groupNumbering, tableOver } from './flat-numbering.ts';
import type { Model } from './model.ts';
import type { AlphaVector, Stage } from './value-function.ts';

/** Makes stages with a set for each visible index and a block for each hidden index. They share their tables. */
export function flatStageMaker(
  model: Model,
): (stagesToGo: number | null, vectorsByVisible: readonly (readonly AlphaVector[])[]) => Stage {
  const hidden = groupNumbering(model, 'hidden');
  const setOf = tableOver(groupNumbering(model, 'visible'), (index) => index);
  const partition = tableOver(hidden, (index) => index);
  const shared = { partition, blockCount: hidden.count, outcomes: model.actions.map(() => null) };
  return (stagesToGo, vectorsByVisible) => ({
    stagesToGo,
    setOf,
    sets: vectorsByVisible.map((vectors) => ({ ...shared, vectors })),
  });
}
