// ε-pruning by Monahan's filter, within the margin program's floors. Each vector, from the last to the first, is set
// against all that are still in, and goes unless it beats them somewhere by more than the tolerance. That order keeps the
// first of equal vectors. The work grows with the square of the vectors that stay.

import { MARGIN } from '../../lp/row-kinds';
import { Floats, Ints } from '../../lp/kernel/memory';
import { marginProgram as program } from '../../lp/kernel/programs/margin-program';
import { Point } from '../../lp/kernel/programs/point';
import { rowName } from '../../lp/kernel/programs/program';
import { aimAtVerdict, lower, threshold, witness } from '../../lp/kernel/proof';
import { dropsGroup } from './groups';
import { canStartFromLeader, drawInwards, findLeader, inside, leader } from './leader';
import { clearErrors, errors, passError, provesCovered } from './pruning-error';

/** Groups double while they go, and halve when one stays. Below this size vectors are taken one by one. */
const LEAST_GROUP = 4;

const hint = new Point();

/**
 * Writes the ids that stay, and for each a belief at which it beats the others, or zeros if no solver could tell.
 * `beliefs` has a row for each of `ids`, which on entry may hold a belief that is worth a try. The first `sure`
 * vectors stay untested.
 */
export function sweep(
  ids: Ints,
  count: i32,
  sure: i32,
  tolerance: f64,
  kept: Ints,
  beliefs: Floats,
  hasHints: bool,
): i32 {
  const width = program.width;
  // Within a region the rivals dwindle too quickly for a tree to pay.
  const isInRegion = program.floors.count > 0;
  program.loadRivals(ids, count, !isInRegion);
  clearErrors(ids, count);
  findLeader();
  for (let end = count, wanted = 1; end > sure;) {
    // Aligned runs are the ones that `sortByNearness` makes similar.
    const size = min(wanted, end & -end);
    const isGroup = size >= LEAST_GROUP;
    const isGone = isGroup
      ? dropsGroup(ids.from(end - size), size, tolerance)
      : drops(ids[end - 1], tolerance, beliefs.from((end - 1) * width), hasHints);
    end -= !isGroup ? 1 : isGone ? size : 0;
    if (!isGone) wanted = isGroup ? size / 2 : 1;
    else if (isInRegion && wanted < count) wanted *= 2;
  }
  let keptCount = 0;
  for (let at = 0; at < count; at++) {
    if (!program.rivals.has(ids[at])) continue;
    for (let column = 0; column < width; column++) beliefs[keptCount * width + column] = beliefs[at * width + column];
    kept[keptCount++] = ids[at];
  }
  return keptCount;
}

function drops(id: i32, tolerance: f64, belief: Floats, hasHint: bool): bool {
  if (program.rivals.count == 1) {
    inside.writeTo(belief, program.width);
    return false;
  }
  aimAtVerdict(program, tolerance - errors[id]);
  program.setOwn(program.vectorOf(id));
  program.rivals.setHidden(id, true);
  hint.load(belief, hasHint ? program.width : 0);
  const isGone = !leadsAt(id == leader ? inside : hint, belief) && isCovered(errors[id], belief);
  if (isGone) program.rivals.remove(id);
  else program.rivals.setHidden(id, false);
  return isGone;
}

function leadsAt(point: Point, belief: Floats): bool {
  if (!program.leadsAt(point, threshold)) return false;
  point.writeTo(belief, program.width);
  return true;
}

/** If it is not, this writes its witness. */
function isCovered(error: f64, belief: Floats): bool {
  // Vectors come to a region already pruned over all beliefs, so none covers another, and the leader is the best start.
  program.firstRow = rowName(MARGIN, leader);
  const excess = canStartFromLeader() ? Infinity : program.startFromClosest();
  if (excess <= threshold) passError(program.firstRow, error + excess);
  if (excess <= threshold || provesCovered(error)) return true;
  if (lower <= 0) witness.size = 0;
  const masses = program.massesAt(witness);
  const total = program.isScaled ? masses.normalize() : 1;
  masses.writeTo(belief, program.width);
  if (lower > 0) drawInwards(belief, program.own, lower / total);
  return false;
}
