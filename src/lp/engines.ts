import { type Deadline, NO_DEADLINE } from '../support/deadline.ts';
import { checkedSolver } from './glpk/checked-solver.ts';
import type { GeneralSolver } from './glpk/linear-program.ts';
import type { LpCounts, LpEngine, MarginProblem, MarginSolution, SwitchVerdict } from './lp-engine.ts';
import { marginProgram } from './programs/margin-program.ts';
import { aimAtVerdict, type Goal, meetsGoal, NO_ROW, type Solver } from './programs/program.ts';
import { switchProgram } from './programs/switch-program.ts';
import { solveBySimplex } from './simplex/simplex.ts';
import { upperSurface } from './surface.ts';
import { OPTIMALITY_GAP } from './tolerances.ts';

/** The kernel, which hands what it cannot certify to `fallback`. */
export function fastEngine(fallback: GeneralSolver): LpEngine {
  const counts = { solved: 0, fallbacks: 0 };
  const solveChecked = checkedSolver(fallback);
  return engineOn(counts, (program, goal) => {
    counts.solved++;
    const proof = solveBySimplex(program, goal);
    if (meetsGoal(proof, goal)) return proof;
    counts.fallbacks++;
    return solveChecked(program, goal);
  });
}

/** Every LP from scratch on a general solver. */
export function referenceEngine(general: GeneralSolver): LpEngine {
  const counts = { solved: 0, fallbacks: 0 };
  const solveChecked = checkedSolver(general);
  return engineOn(counts, (program, goal) => {
    counts.solved++;
    return solveChecked(program, goal);
  });
}

function engineOn(counts: LpCounts, solve: Solver): LpEngine {
  return {
    counts,
    maximizeMargin: (problem, threshold = NaN, deadline = NO_DEADLINE) =>
      maximizeMargin(problem, threshold, solve, deadline),
    upperSurface: (problem, deadline) => upperSurface(problem, solve, deadline),
    switchTest(vectors, geometry, tolerance, deadline = NO_DEADLINE) {
      const goal = { threshold: 0.5, gap: 0.5, deadline };
      return (from, to) => {
        switchProgram.load(vectors, geometry, from, to);
        aimAtVerdict(goal, tolerance, switchProgram.scale);
        return switchVerdict(solve, goal);
      };
    },
  };
}

function maximizeMargin(
  { margins, floors }: MarginProblem,
  threshold: number,
  solve: Solver,
  deadline: Deadline,
): MarginSolution {
  marginProgram.floors.load(floors, margins[0].length);
  marginProgram.load(margins, -1);
  marginProgram.challenge(NO_ROW);
  marginProgram.startFromClosest();
  const goal = { threshold, gap: OPTIMALITY_GAP * marginProgram.scale, deadline };
  const { lower, upper, point } = solve(marginProgram, goal);
  if (lower === -Infinity) return { lower, upper, belief: null };
  return { lower, upper: Math.max(lower, upper), belief: point.slice(0, marginProgram.width) };
}

const STAYS: SwitchVerdict = { kind: 'stays' };

function switchVerdict(solve: Solver, goal: Goal): SwitchVerdict {
  const { lower, upper, point } = solve(switchProgram, goal);
  if (upper <= goal.threshold) return STAYS;
  if (lower <= 0) return { kind: 'undecided' };
  const { width } = switchProgram;
  return { kind: 'switches', before: point.slice(0, width), after: point.slice(width, width) };
}
