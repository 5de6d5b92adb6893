// What is tried when the tableau says something that the program's rows do not bear out.

import { MARGIN } from '../../row-kinds';
import { none } from '../memory';
import { kindOf } from '../programs/program';
import { marginWeight, program, sum } from '../proof';
import { sumTightRows } from './duals';
import { append, basic, cells, express, free, height, lineOf, nonbasic, pivot, rowNames, width } from './tableau';
import { resetTableau } from './working-columns';

const PERTURBATION = 1e-7;

let wasBasic = none<bool>();
let tightRows = none<i32>();
let tightCosts = none<f64>();

/** Lowers each cost by a little, and no two alike. If that spoils the certificate, `refineCosts` takes it back. */
export function breakTies(): void {
  for (let position = 1; position < width; position++) {
    cells[position] -= free[position] * PERTURBATION * (1 + <f64>((position * 37) % 101) / 101);
  }
}

/** One step of iterative refinement: line 0 takes up what its weights leave over on the program's own rows. */
export function refineCosts(): void {
  sumTightRows(0);
  if (!(marginWeight > 0)) return;
  express(sum, -marginWeight);
  for (let position = 0; position < width; position++) {
    const isWeighed = nonbasic[position] < 0 && (cells[position] < 0 || free[position] == 0);
    const weight = isWeighed ? -cells[position] : 0;
    cells[position] += (lineOf(height)[position] - weight) / marginWeight;
  }
}

/** Works out the same basis afresh from the program's rows, which sheds the rounding of earlier pivots. */
export function rebuild(): bool {
  wasBasic = wasBasic.withRoom(program.columnCount);
  memory.fill(wasBasic.address, 0, program.columnCount);
  for (let line = 1; line < height; line++) wasBasic[basic[line]] = true;
  const count = listTightRows();
  let heaviest = 0;
  while (heaviest < count && kindOf(tightRows[heaviest]) != MARGIN) heaviest++;
  if (heaviest == count) return false;
  resetTableau(tightRows[heaviest]);
  for (let at = 0; at < count; at++) {
    if (at == heaviest) continue;
    append(tightRows[at]);
    const position = largestBasicEntry();
    if (position < 0) return false;
    pivot(height, position);
  }
  return true;
}

/** The heaviest first. */
function listTightRows(): i32 {
  tightRows = tightRows.withRoom(width);
  tightCosts = tightCosts.withRoom(width);
  let count = 0;
  for (let position = 1; position < width; position++) {
    if (nonbasic[position] >= 0) continue;
    let place = count++;
    for (; place > 0 && tightCosts[place - 1] > cells[position]; place--) {
      tightRows[place] = tightRows[place - 1];
      tightCosts[place] = tightCosts[place - 1];
    }
    tightRows[place] = rowNames[~nonbasic[position]];
    tightCosts[place] = cells[position];
  }
  return count;
}

function largestBasicEntry(): i32 {
  let best = -1;
  let largest: f64 = 0;
  for (let position = 1; position < width; position++) {
    const size = abs(lineOf(height)[position]);
    if (size > largest && nonbasic[position] >= 0 && wasBasic[nonbasic[position]]) {
      best = position;
      largest = size;
    }
  }
  return best;
}
