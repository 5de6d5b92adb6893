import { solveOutside } from './host';
import { forgetBounds, isSettled } from './proof';
import { solveBySimplex } from './simplex/simplex';

let usesSimplex = true;
let solved = 0;
let fallbacks = 0;

/** From now on, every LP goes to the general solver. */
export function skipSimplex(): void {
  usesSimplex = false;
}

/** Proves what it can of the LP in hand. Without `mayFallBack`, what the simplex method leaves open stays so. */
export function solve(mayFallBack: bool = true): void {
  solved++;
  forgetBounds();
  if (usesSimplex) {
    solveBySimplex();
    if (isSettled() || !mayFallBack) return;
    fallbacks++;
  }
  solveOutside();
}

/** Since the last call. */
export function takeSolvedCount(): i32 {
  const count = solved;
  solved = 0;
  return count;
}

export function takeFallbackCount(): i32 {
  const count = fallbacks;
  fallbacks = 0;
  return count;
}
