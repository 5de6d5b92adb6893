import type { Conditional } from './model.ts';
import { currentSlot } from './slot.ts';

/** Written probabilities whose sum is this close to 1 are rescaled. The margin lets three times 0.33333 pass. */
export const ROW_SUM_TOLERANCE = 1e-5 + 1e-12;

/** Whether the table says that the variable keeps its value, which a model stores as no table at all. */
export function persists({ nodes, leaves }: Conditional, variable: number): boolean {
  if (nodes.length !== 1 || nodes[0].slot !== currentSlot(variable)) return false;
  return nodes[0].children.every((child, value) => {
    const { values } = leaves[~child];
    return values.length === 1 && values[0] === value;
  });
}
