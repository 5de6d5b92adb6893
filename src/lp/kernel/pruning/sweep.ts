// Pruning within the margin program's floors. Each vector, from the last to the first, is set against all that are still
// in, and goes unless it beats them somewhere by more than the tolerance. That order keeps the first of equal vectors.

import { MARGIN } from '../../row-kinds';
import { Floats, Ints, none } from '../memory';
import { marginProgram as program } from '../programs/margin-program';
import { Point } from '../programs/point';
import { indexOf, NO_ROW, rowName } from '../programs/program';
import { aimAtVerdict, lower, marginsUsed, marginsUsedCount, threshold, upper, witness } from '../proof';
import { solve } from '../solve';

/** A debt below this share of the largest value is rounding, and is not worth recording. */
const LEAST_DEBT = 1e-14;

/** A belief in the region, away from its walls if possible. It is empty if none is known. */
export const inside = new Point();
const hint = new Point();
/** The vector that is best at `inside`, and its value there. */
let leader = NO_ROW;
let leaderValue: f64 = 0;

/**
 * By vector, how far above it those may be that went because of it. That much is taken from its own tolerance, so a
 * chain of nearly equal vectors cannot add up to more than one tolerance.
 */
let debts = none<f64>();

/**
 * Of `ids`, in ascending order, it writes those that stay, and for each a belief at which it beats the others, or zeros
 * if no solver could tell. `beliefs` has a row for each of `ids`, which on entry may hold a belief that is worth a try.
 */
export function sweep(ids: Ints, count: i32, tolerance: f64, kept: Ints, beliefs: Floats, hasHints: bool): i32 {
  const width = program.width;
  program.loadRivals(ids, count);
  debts = debts.withRoom(ids[count - 1] + 1);
  for (let at = 0; at < count; at++) debts[ids[at]] = 0;
  leader = inside.size == 0 ? NO_ROW : program.rivals.highest(inside);
  leaderValue = program.rivals.found;
  for (let at = count - 1; at >= 0; at--) {
    const belief = beliefs.from(at * width);
    if (program.rivals.count == 1) inside.writeTo(belief, width);
    else if (!stays(ids[at], tolerance, belief, hasHints)) program.rivals.remove(ids[at]);
  }
  let keptCount = 0;
  for (let at = 0; at < count; at++) {
    if (!program.rivals.has(ids[at])) continue;
    for (let column = 0; column < width; column++) beliefs[keptCount * width + column] = beliefs[at * width + column];
    kept[keptCount++] = ids[at];
  }
  return keptCount;
}

function stays(id: i32, tolerance: f64, belief: Floats, hasHint: bool): bool {
  const width = program.width;
  const debt = debts[id];
  aimAtVerdict(program, tolerance - debt);
  program.challenge(id);
  if (id == leader && leadsAt(inside, belief)) return true;
  if (hasHint) {
    hint.load(belief, width);
    if (hint.size > 0 && leadsAt(hint, belief)) return true;
  }
  // Vectors come to a region already pruned over all beliefs, so none covers another, and the leader is the best start.
  program.firstRow = rowName(MARGIN, leader);
  const excess = leader != NO_ROW && program.hasMargin(program.firstRow) ? Infinity : program.startFromClosest();
  if (excess <= threshold) {
    charge(program.firstRow, debt + excess);
    return false;
  }
  solve();
  if (upper <= threshold) {
    for (let at = 0; at < marginsUsedCount; at++) charge(marginsUsed[at], debt + upper);
    return false;
  }
  if (lower <= 0) witness.size = 0;
  witness.writeTo(belief, width);
  if (lower > 0 && leader != NO_ROW) drawInwards(id, belief);
  return true;
}

function leadsAt(point: Point, belief: Floats): bool {
  if (program.violatedMargin(point, threshold) != NO_ROW) return false;
  point.writeTo(belief, program.width);
  return true;
}

function charge(margin: i32, debt: f64): void {
  if (debt > LEAST_DEBT * program.scale) debts[indexOf(margin)] = max(debts[indexOf(margin)], debt);
}

/** An LP's witness lies on the region's walls. This moves it off them, at the cost of half its margin at most. */
function drawInwards(id: i32, belief: Floats): void {
  const shortfall = leaderValue - inside.dot(program.vectorOf(id));
  const share = lower / (2 * (lower + shortfall));
  for (let column = 0; column < program.width; column++) belief[column] *= 1 - share;
  for (let entry = 0; entry < inside.size; entry++) belief[inside.columns[entry]] += share * inside.masses[entry];
}
