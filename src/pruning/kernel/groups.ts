// In a small region most vectors are far from best. If the ceiling of several, their componentwise maximum, beats the
// rest nowhere, one LP drops them all.

import { MARGIN } from '../../lp/row-kinds';
import { largerOf } from '../../lp/kernel/loops/lines';
import { Ints, none } from '../../lp/kernel/memory';
import { marginProgram as program } from '../../lp/kernel/programs/margin-program';
import { rowName } from '../../lp/kernel/programs/program';
import { aimAtVerdict, threshold } from '../../lp/kernel/proof';
import { canStartFromLeader, leader, shortfallInside } from './leader';
import { errors, provesCovered } from './pruning-error';

let ceiling = none<f64>();

export function dropsGroup(ids: Ints, size: i32, tolerance: f64): bool {
  if (!canStartFromLeader()) return false;
  ceiling = ceiling.withRoom(program.width);
  let error: f64 = 0;
  for (let at = 0; at < size; at++) {
    if (ids[at] == leader) return false;
    largerOf(ceiling, at == 0 ? program.vectorOf(ids[0]) : ceiling, program.vectorOf(ids[at]), program.width);
    error = max(error, errors[ids[at]]);
  }
  aimAtVerdict(program, tolerance - error);
  if (-shortfallInside(ceiling) > threshold) return false;
  for (let at = 0; at < size; at++) program.rivals.setHidden(ids[at], true);
  program.setOwn(ceiling);
  program.firstRow = rowName(MARGIN, leader);
  const isCovered = provesCovered(error);
  for (let at = 0; at < size; at++) {
    if (isCovered) program.rivals.remove(ids[at]);
    else program.rivals.setHidden(ids[at], false);
  }
  return isCovered;
}
