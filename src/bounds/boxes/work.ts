/** Counts work, in multiplications. It throws where the work or the time is used up. */
export type Spend = (work: number) => void;

/** What making an array, or an entry of a map, costs in multiplications. */
export const OVERHEAD = 150;
