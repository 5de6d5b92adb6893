import type { DenseSet, Stage, ValueFunction } from '../../../model/value-function.ts';
import type { Cell, Row } from '../bracket/cell.ts';
import type { Space } from '../bracket/space.ts';
import type { Certified } from './certify.ts';
import type { ListedVector, StageMaker } from './vector-sets.ts';

export interface EarnedPolicy {
  readonly valueFunction: ValueFunction<DenseSet>;
  /** Its value at the initial belief, which an agent that follows it earns at least. */
  readonly lower: number;
}

export function earnedPolicy(stages: readonly Stage<DenseSet>[], lower: number): EarnedPolicy {
  return { valueFunction: { stages, origin: 'point', convergence: null }, lower };
}

/** A stage for each of the search's own. */
export function certifiedPolicy(space: Space, maker: StageMaker, certified: Certified): EarnedPolicy {
  const stages = space.rows.map((row, stage) => {
    const stagesToGo = space.horizon === null ? null : stage + 1;
    return maker.stageOf(
      stagesToGo,
      vectorsOf(space, row, certified),
      maker.floorFor(stagesToGo) + leastShift(certified),
    );
  });
  return earnedPolicy(
    stages.map(({ stage }) => stage),
    stages.at(-1)!.value,
  );
}

/** All certified vectors are lowered by the same. */
export function leastShift(certified: Certified): number {
  return certified.values().next().value?.[0].shift ?? 0;
}

/** By visible value. Each set also gets the blind policies that no other vector covers, which serve distant beliefs. */
export function vectorsOf({ machine: { heap } }: Space, { cells }: Row, certified: Certified): ListedVector[][] {
  const covers = ({ size }: Cell, { values, shift }: ListedVector, other: ListedVector): boolean => {
    const { f64 } = heap;
    let state = 0;
    while (state < size && f64[(values >> 3) + state] + shift >= f64[(other.values >> 3) + state]) state++;
    return state === size;
  };
  return cells.map((cell) => {
    const searched = certified.get(cell) ?? [];
    const blind = cell.blind.map(({ action, values }) => ({ action, values, shift: 0 }));
    return [...searched, ...blind.filter((vector) => !searched.some((other) => covers(cell, other, vector)))];
  });
}
