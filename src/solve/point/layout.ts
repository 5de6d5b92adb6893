// Sizes that the kernel and its callers share.

/** So many vectors are interleaved in single precision, so that one cache line serves as many dot products. */
export const LANES = 16;
/** A loop over states is cut into so many parts, for threads to share. */
export const PARTS = 4;
/** What the kernel's `Leaf` takes, rounded up to a cache line. */
export const LEAF_BYTES = 64;
/** One flag says whether any of 2 to this power of neighbouring arrivals has weight. */
export const BLOCK_BITS = 4;
