// The dual simplex method with constraint generation (Walraven and Spaan 2017): it starts from one margin, and adds each
// further row when the point violates it. d only falls, so "no" is known as soon as it passes the threshold, and "yes" at
// the first point that no row objects to. The tableau is dense, so it suits programs with few tight rows.

import { NO_ROW } from '../programs/program';
import { candidate, gap, isSettled, offerCandidate, offerSum, program, sum, threshold } from '../proof';
import { spend } from '../work';
import { sumTightRows } from './duals';
import { directionOf, dualPivot, primalPivot, start } from './pivots';
import { negativeLine, risingPosition } from './pricing';
import { breakTies, rebuild, refineCosts } from './repair';
import { addColumn, append, basic, carryOver, cells, height, lineOf, makeRoomForLine, stride } from './tableau';
import {
  addBestColumns,
  chooseFirstColumns,
  dropHopelessColumns,
  holdsAllColumns,
  isWide,
  workingColumns,
  workingCount,
} from './working-columns';

/** Past this many steps, and this many more for each line of the tableau, the method is taken to be cycling. */
const BASE_STEPS = 500;
const STEPS_PER_LINE = 200;
/** Wide programs take many steps in earnest, and glpk.js takes seconds for one. */
const BASE_STEPS_IF_WIDE = 30000;

/** Rounding grows with each pivot, and in the end sends the method round in circles. */
const STEPS_PER_REBUILD = 400;

/** A narrow program whose d has not moved in so many steps is cycling among ties. */
const STEPS_PER_STALL = 96;

const MAX_REPAIRS = 4;

/** What a step costs beside its arithmetic, in cells. */
const STEP_OVERHEAD = 200;

/** The share of the gap by which a pivot may misjudge a cost, in exchange for a larger entry. */
const COST_SLACK = 0.125;

const enum Step {
  Progress,
  Settled,
  /** The tableau says what the program's rows do not bear out. */
  Inaccurate,
}

/** After a warm start, new columns or a repair, some variable may still raise d, so that d bounds nothing yet. */
let isOptimal = true;
let slack: f64 = 0;
/** The family whose basis the tableau holds. */
let family: i64 = 0;

/** The LP in hand is settled afterwards only if the method came through. */
export function solveBySimplex(): void {
  slack = COST_SLACK * gap * program.inverseScale;
  chooseFirstColumns();
  const isWarm = holdsAllColumns && family != 0 && family == program.family && carryOver();
  family = 0;
  isOptimal = !isWarm;
  if (!isWarm) start();
  const baseSteps = isWide ? BASE_STEPS_IF_WIDE : BASE_STEPS;
  let earlier = Infinity;
  for (let steps = 1, repairs = 0; steps < baseSteps + STEPS_PER_LINE * height && makeRoomForLine(); steps++) {
    spend(height * stride + STEP_OVERHEAD);
    if (steps % STEPS_PER_REBUILD == 0) {
      if (!rebuild()) return;
      isOptimal = false;
    }
    if (steps % STEPS_PER_STALL == 0 && !isWide) {
      if (abs(cells[0] - earlier) <= slack) breakTies();
      earlier = cells[0];
    }
    const outcome = step();
    if (outcome == Step.Progress) continue;
    if (outcome == Step.Settled) family = program.family;
    if (outcome == Step.Settled || repairs == MAX_REPAIRS || (repairs++ > 0 && !rebuild())) return;
    refineCosts();
    isOptimal = false;
  }
}

function step(): Step {
  const d = cells[0] * program.scale;
  const isLow = d <= threshold - gap;
  const rising = isOptimal ? -1 : risingPosition(slack);
  isOptimal = rising < 0;
  if (isLow && isOptimal && holdsAllColumns) return conclude();

  const line = negativeLine();
  if (line > 0) return mend(line);
  if (!isOptimal) {
    isOptimal = !primalPivot(rising);
    return Step.Progress;
  }
  if (isLow) return conclude();

  candidate.clear(height);
  for (let line = 1; line < height; line++) candidate.add(basic[line], lineOf(line)[0]);
  const row = offerCandidate(threshold < d - gap ? threshold : d - gap);
  if (row == NO_ROW) return isSettled() ? Step.Settled : conclude();
  append(row);
  return directionOf(height) * lineOf(height)[0] < 0 ? mend(height) : Step.Inaccurate;
}

/** The tableau's own problem is done. Its weights either settle the program too, or name columns that are missing. */
function conclude(): Step {
  sumTightRows(0);
  offerSum();
  if (isSettled()) return Step.Settled;
  dropHopelessColumns();
  const added = addBestColumns(sum, slack, height);
  for (let at = workingCount - added; at < workingCount; at++) addColumn(workingColumns[at]);
  isOptimal = false;
  return added > 0 ? Step.Progress : Step.Inaccurate;
}

function mend(line: i32): Step {
  if (dualPivot(line, slack)) return Step.Progress;
  sumTightRows(line);
  offerSum();
  if (isSettled()) return Step.Settled;
  if (addBestColumns(sum, 0, height) == 0) return Step.Inaccurate;
  // No point over the old columns is feasible, so there is no basis to go on from.
  start();
  isOptimal = true;
  return Step.Progress;
}
