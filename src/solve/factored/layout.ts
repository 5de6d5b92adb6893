// Sizes that the kernel and its callers share.

/** Runs that are simulated side by side. A set of them is the bits of one integer. */
export const LANES = 32;
/** The critic's hidden layers. Each is a multiple of 16. */
export const FIRST_UNITS = 64;
export const SECOND_UNITS = 32;
/** Where the parts of the critic's weights begin, after the second layer's matrix and bias. */
export const OUTPUT_WEIGHTS = (FIRST_UNITS + 1) * SECOND_UNITS;
export const OUTPUT_BIAS = OUTPUT_WEIGHTS + SECOND_UNITS;
export const INPUT_WEIGHTS = OUTPUT_BIAS + 16;
/** The critic's inputs before the terms: a constant, the share of the horizon that is left, and two that rise as its end comes near. */
export const EXTRA_INPUTS = 4;
