import type { Engine } from '../../engine/engine.ts';
import type { ActionTerms, BackedUpVector } from './backup.ts';
import { prune } from './prune.ts';

export function incrementalPruning(
  actions: readonly ActionTerms[],
  tolerance: number,
  engine: Engine,
  _maxBytes?: number,
): BackedUpVector[] {
  const pruned = (all: BackedUpVector[]): BackedUpVector[] =>
    prune(
      all.map(({ values }) => values),
      tolerance,
      engine,
    ).map((index) => all[index]);
  return pruned(
    actions.flatMap(({ reward, projected }, action) => {
      let sums: BackedUpVector[] = [{ action, values: reward, choices: new Int32Array() }];
      for (const terms of projected) {
        const kept = prune(terms, tolerance, engine);
        sums = pruned(
          sums.flatMap(({ values, choices }) =>
            kept.map((choice) => ({
              action,
              values: values.map((value, block) => value + terms[choice][block]),
              choices: Int32Array.of(...choices, choice),
            })),
          ),
        );
      }
      return sums;
    }),
  );
}
