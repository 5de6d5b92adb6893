// A row's name is KIND_COUNT × a number that only its program understands + its kind. The kernel imports this file too.

/** row·x ≥ d */
export const MARGIN = 0;
/** row·x ≥ 0 */
export const FLOOR = 1;
/** row·x + constant = 0 */
export const EQUATION = 2;
/** The equation that a belief sums to 1. */
export const TOTAL = 3;

export const KIND_COUNT = 4;
