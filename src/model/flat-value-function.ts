import { groupNumbering, type Numbering } from './flat-numbering.ts';
import type { Model } from './model.ts';
import { currentSlot } from './slot.ts';
import { type Table, tabulate } from './table.ts';
import type { AlphaVector, Stage } from './value-function.ts';

/** Makes stages with a set for each visible index and a block for each hidden index. They share their tables. */
export function flatStageMaker(
  model: Model,
): (stagesToGo: number | null, vectorsByVisible: readonly (readonly AlphaVector[])[]) => Stage {
  const hidden = groupNumbering(model, 'hidden');
  const setOf = indexTable(groupNumbering(model, 'visible'));
  const shared = { partition: indexTable(hidden), blockCount: hidden.count, outcomes: model.actions.map(() => null) };
  return (stagesToGo, vectorsByVisible) => ({
    stagesToGo,
    setOf,
    sets: vectorsByVisible.map((vectors) => ({ ...shared, vectors })),
  });
}

function indexTable({ variables, sizes }: Numbering): Table<number> {
  const varying = variables.filter((variable) => sizes[variable] > 1);
  const varyingSizes = varying.map((variable) => sizes[variable]);
  return tabulate(varying.map(currentSlot), varyingSizes, (_, index) => index);
}
