// What is known of a region before any LP: a belief in it, and the vector that is best there.

import { Floats } from '../../lp/kernel/memory';
import { marginProgram as program } from '../../lp/kernel/programs/margin-program';
import { Point } from '../../lp/kernel/programs/point';
import { NO_ROW } from '../../lp/kernel/programs/program';

/** Away from the region's walls if possible. It is empty if none is known, and then there is no leader. */
export const inside = new Point();
export let leader = NO_ROW;
let leaderValue: f64 = 0;

export function findLeader(): void {
  leader = inside.size == 0 ? NO_ROW : program.rivals.highest(inside);
  leaderValue = program.rivals.found;
}

export function canStartFromLeader(): bool {
  return leader != NO_ROW && program.rivals.shows(leader);
}

export function shortfallInside(vector: Floats): f64 {
  return leaderValue - inside.dot(vector);
}

/** An LP's witness lies on the region's walls. This moves it off them, at the cost of half its lead at most. */
export function drawInwards(belief: Floats, vector: Floats, lead: f64): void {
  if (leader == NO_ROW) return;
  const share = lead / (2 * (lead + shortfallInside(vector)));
  for (let column = 0; column < program.width; column++) belief[column] *= 1 - share;
  for (let entry = 0; entry < inside.size; entry++) belief[inside.columns[entry]] += share * inside.masses[entry];
}
