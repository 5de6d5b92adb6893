// What the kernel asks of JavaScript. ../instance.ts supplies it. Any of these may throw, which abandons the call.

/** Called after about a millisecond of work. */
export declare function checkpoint(): void;
/** Solves the current program on the general solver, through claims.ts. */
export declare function solveOutside(): void;
export declare function outOfMemory(bytes: f64): void;
export declare function outOfRange(): void;
