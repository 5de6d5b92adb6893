// Every tolerance is a share of some magnitude in the data, so scaling the rewards scales them too. The kernel imports
// this file, so AssemblyScript must be able to parse it.

/** A margin below this share of the values that are compared may be rounding alone. */
export const ROUNDING_SHARE = 1e-13;

/** What the sums of one backup can be off by, as a share of their terms: some dozens of roundings. */
export const BACKUP_ROUNDING_SHARE = 1e-14;

/** Where columns are scaled, a vector may also lead by this share of how far it is below the best in each. */
export const SHORTFALL_SHARE = 1e-10;

/** A verdict is settled once the bounds on its margin are within this share of the tolerance of each other. */
export const VERDICT_GAP = 0.0625;

/** An optimum is settled once its bounds are within this share of the largest coefficient of each other. */
export const OPTIMALITY_GAP = 1e-12;

/** glpk.js gets no switch LP whose tolerance is below this share of its coefficients: it spends seconds, and fails. */
export const GENERAL_SOLVER_SHARE = 1e-12;

/** How far a witness may miss an equation or a floor, as a share of that row's largest coefficient. */
export const WITNESS_SLACK = 1e-11;
