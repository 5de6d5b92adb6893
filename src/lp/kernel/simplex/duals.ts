import { MARGIN } from '../../row-kinds';
import { kindOf } from '../programs/program';
import { addToSum, clearSum } from '../proof';
import { directionOf } from './pivots';
import { height, lineOf, nonbasic, pending, rowIn, rowNames, width } from './tableau';

/**
 * Sums the tight rows with the weights that a line gives them. Those of line 0 bound d. Any other line is one that no
 * pivot can mend, and its weights show that the program has no feasible point, if it really has none.
 */
export function sumTightRows(line: i32): void {
  const sign = directionOf(line);
  const weights = lineOf(line);
  clearSum(height + 1);
  if (line == height && kindOf(rowNames[pending]) != MARGIN) addToSum(rowNames[pending], rowIn(pending), sign);
  for (let position = 1; position < width; position++) {
    const slot = ~nonbasic[position];
    if (slot < 0 || (line > 0 && kindOf(rowNames[slot]) == MARGIN)) continue;
    addToSum(rowNames[slot], rowIn(slot), -sign * weights[position]);
  }
}
