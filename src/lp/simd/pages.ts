export const PAGE_BYTES = 2 ** 16;

/** Below 2 GB, so that every address is a positive 32-bit integer. */
export const MAX_PAGES = 2 ** 15 - 1;
