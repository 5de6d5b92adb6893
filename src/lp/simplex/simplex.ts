// The fast kernel: the dual simplex method, from one margin, with each further row added when the point violates it.
// d only falls, so "no" is known as soon as it passes the threshold, and "yes" at the first point that no row objects to.

import { checkDeadline } from '../../support/deadline.ts';
import { sumsToOne } from '../programs/certificate.ts';
import { Point } from '../programs/point.ts';
import { type Family, type Goal, meetsGoal, NO_ROW, type Program, type Proof } from '../programs/program.ts';
import { provenBound, refineCosts, tightMargins, weightedSum } from './duals.ts';
import { directionOf, dualPivot, negativeLine, primalPivot, rebuild, risingPosition, start } from './pivots.ts';
import { Tableau } from './tableau.ts';
import { WorkingColumns } from './working-columns.ts';

/** Past this many pivots, and this many more for each line of the tableau, the method is taken to be cycling. */
const BASE_PIVOTS = 500;
const PIVOTS_PER_LINE = 200;

const MAX_REBUILDS = 4;
const PIVOTS_PER_DEADLINE_CHECK = 64;

/** The share of the goal's gap by which a pivot may misjudge a cost, in exchange for a larger entry. */
const COST_SLACK = 1 / 8;

const PROGRESS = 0;
const FINISHED = 1;
/** The tableau says what the program's rows do not bear out. */
const INACCURATE = 2;
type Step = typeof PROGRESS | typeof FINISHED | typeof INACCURATE;

const tableau = new Tableau();
const proof: Proof = { lower: 0.5, upper: 0.5, point: new Point(), marginsUsed: () => tightMargins(tableau) };
let columns: WorkingColumns | null = null;
/** After new columns or a rebuild, some variable may still raise d, so d bounds nothing until primal pivots are done. */
let isOptimal = true;
let why = '';
let family: Family | null = null;
export const stats = { pivots: 0, rebuilds: 0, yes: 0, no: 0, primal: 0, rounds: 0, yesPivots: 0 };

/** The bounds are always valid, but they meet the goal only if the method came through. */
export function solveBySimplex(program: Program, goal: Goal): Proof {
  proof.lower = -Infinity;
  proof.upper = Infinity;
  columns = WorkingColumns.of(program);
  const warm =
    columns === null && program.family !== null && program.family === family && tableau.carryOver(program, family);
  family = null;
  isOptimal = !warm || risingPosition(tableau, (COST_SLACK * goal.gap) / program.scale) < 0;
  if (!warm) start(tableau, program, columns?.list ?? null);
  let rebuilds = 0;
  let pivots = 1;
  for (; pivots < BASE_PIVOTS + PIVOTS_PER_LINE * tableau.height && !tableau.isFull(); pivots++) {
    if (pivots % PIVOTS_PER_DEADLINE_CHECK === 0) checkDeadline(goal.deadline);
    const outcome = step(program, goal);
    if (outcome === PROGRESS) continue;
    if (outcome === FINISHED || rebuilds === MAX_REBUILDS) break;
    if (rebuilds++ > 0 && !rebuild(tableau, program, columns?.list ?? null)) break;
    refineCosts(tableau, program);
    isOptimal = false;
  }
  if (meetsGoal(proof, goal)) family = program.family;
  if (process.env.DBG && !meetsGoal(proof, goal))
    console.log(
      JSON.stringify({
        pivots,
        rebuilds,
        h: tableau.height,
        d: tableau.cells.view[0],
        lo: proof.lower / program.scale,
        up: proof.upper / program.scale,
        gap: goal.gap / program.scale,
        why,
        big: Math.max(...tableau.cells.view.subarray(0, tableau.width).map(Math.abs)),
      }),
    );
  stats.pivots += pivots;
  stats.rebuilds += rebuilds;
  if (proof.upper <= goal.threshold) stats.no++;
  else {
    stats.yes++;
    stats.yesPivots += pivots;
  }
  return proof;
}

function step(program: Program, goal: Goal): Step {
  const slack = (COST_SLACK * goal.gap) / program.scale;
  const d = tableau.cells.view[0] * program.scale;
  const isLow = d <= goal.threshold - goal.gap;
  if (isLow && isOptimal && columns === null) return conclude(program, goal, slack);

  const line = negativeLine(tableau);
  if (line > 0) return mend(program, line, slack);
  if (!isOptimal) {
    isOptimal = !primalPivot(tableau, slack);
    stats.primal++;
    return PROGRESS;
  }
  if (isLow) return conclude(program, goal, slack);

  readPoint(proof.point);
  const row = program.violatedRow(proof.point, goal.threshold < d - goal.gap ? goal.threshold : d - goal.gap);
  if (row !== NO_ROW) {
    tableau.append(program, row);
    const miss = directionOf(tableau, tableau.height) * tableau.cells.view[tableau.height * tableau.stride];
    return miss < 0 ? mend(program, tableau.height, slack) : ((why = 'miss'), INACCURATE);
  }
  if (!sumsToOne(program, proof.point)) return ((why = 'sum'), INACCURATE);
  proof.lower = program.leastMargin;
  return proof.lower > goal.threshold ? FINISHED : conclude(program, goal, slack);
}

/** The tableau's own problem is done. Its weights either settle the program too, or name columns that are missing. */
function conclude(program: Program, goal: Goal, slack: number): Step {
  proof.upper = provenBound(tableau, program, 0);
  if (meetsGoal(proof, goal)) return FINISHED;
  const added = columns?.addBest(weightedSum.view, slack, tableau.height) ?? [];
  for (const column of added) tableau.addColumn(column);
  stats.rounds++;
  isOptimal = false;
  return added.length > 0 ? PROGRESS : ((why = 'bound'), INACCURATE);
}

function mend(program: Program, line: number, slack: number): Step {
  if (dualPivot(tableau, line, slack)) return PROGRESS;
  if (provenBound(tableau, program, line) === -Infinity) {
    proof.upper = -Infinity;
    return FINISHED;
  }
  if (columns === null || columns.addBest(weightedSum.view, 0, tableau.height).length === 0)
    return ((why = 'nopivot'), INACCURATE);
  // No point over the old columns is feasible, so there is no basis to go on from.
  start(tableau, program, columns.list);
  isOptimal = true;
  return PROGRESS;
}

function readPoint(point: Point): void {
  const { height, stride } = tableau;
  point.clear(height);
  for (let line = 1; line < height; line++) {
    const mass = tableau.cells.view[line * stride];
    if (mass > 0) point.add(tableau.basic.view[line], mass);
  }
}
