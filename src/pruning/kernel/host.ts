// What pruning asks of JavaScript, beside what the LPs do. ../engines.ts supplies it.

/** Takes a batch of sums from a cross-sum. */
export declare function takeSums(count: i32, choicesAt: usize, witnessesAt: usize): void;
