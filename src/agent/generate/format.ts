// The layout of a generated agent's two tables: CODE holds whole numbers, and NUMBERS the probabilities and values.
// The compiler writes by these names, and both interpreters read by them. An address is an index into CODE.
//
// A *list* is its length and then its items.
// A *lookup* is a decision diagram over the registers. A negative one is the constant ~lookup. Any other is the address
// of a register, a threshold, the lookup for values below the threshold, and the lookup for the rest.
// A *program* is a list of the addresses of instructions, which work on one array of numbers, the memory.

import { RATIO } from '../../monitor/local/scalar-circuit.ts';

function numbered<const Name extends string>(...names: Name[]): Readonly<Record<Name, number>> {
  return Object.fromEntries(names.map((name, at) => [name, at])) as Record<Name, number>;
}

/**
 * An instruction is an operation, a target and a length, and then its operands.
 *
 * | Operation | Operands | Effect on the `length` numbers from `target` on |
 * |---|---|---|
 * | FILL | number | Each becomes that one of NUMBERS. |
 * | LOAD | list of lookups | Each becomes the one of NUMBERS that its lookup gives. |
 * | COPY | source | They become those from the source on. |
 * | SCATTER | source, list of lookups | Each number from the source on is added to the one that its lookup gives. |
 * | GATHER | source, list of offsets | Each becomes the number at its offset from the source. |
 * | GATES | list of gates | Runs a part of a program of src/monitor/local, whose registers start at the target. |
 * | PRODUCT | left, right, two lists of offsets | A sum of products, rescaled if it nears underflow. Fails if all are 0. |
 * | NORMALIZE | row length | Each row is rescaled to sum to 1, unless it is all 0. |
 * | REQUIRE | | Fails unless each is positive. |
 * | CALL | lookup | Runs the program that the lookup gives. |
 * | EITHER | two lookups | Runs the first program, and the second if that fails. |
 *
 * Offsets come in threes: into the target, the left and the right operand. PRODUCT adds each pair of such triples.
 * A program that fails has met an impossible observation.
 */
export const OPERATION = numbered(
  'FILL',
  'LOAD',
  'COPY',
  'SCATTER',
  'GATHER',
  'GATES',
  'PRODUCT',
  'NORMALIZE',
  'REQUIRE',
  'CALL',
  'EITHER',
);

/**
 * ACTION is the last action, or the number of actions at the start, and OLD_SCHEME the scheme of the belief behind it.
 * TERMS says which tables give the columns of the coming set. From VALUES on there is one register for each state
 * variable and each observation, with what was just seen, and then one for each state variable with its value before.
 */
export const REGISTER = numbered('STAGES_TO_GO', 'ACTION', 'OLD_SCHEME', 'SCHEME', 'TERMS', 'VALUES');

/** A set of vectors, with their records from VECTORS on. TOLERANCE, within which scores tie, is in NUMBERS. */
const SET = numbered('COUNT', 'COLUMNS', 'TERMS', 'TOLERANCE', 'VECTORS');

/**
 * ALLOWED is a lookup of 0 or 1. COLUMNS lists the columns whose values are in NUMBERS, from VALUES on; the others are
 * 0. SWITCH_SET is a list, and empty if the vector was not analysed. OUTCOME is a lookup of an outcome, where FIRST
 * stands for the first item of the list SUCCESSORS, and so on.
 */
const VECTOR = numbered(
  'ACTION',
  'ALLOWED',
  'COLUMNS',
  'VALUES',
  'SCHEME',
  'SWITCH_SET',
  'OUTCOME',
  'SUCCESSORS',
  'SIZE',
);

export const OUTCOME = numbered('NO_SUCCESSOR', 'IMPOSSIBLE', 'FIRST');

/** A decision diagram over the registers. */
export type Lookup = number;

/** A monitor, as lookups of programs. The memory starts with the columns. */
export interface MonitorCode {
  /** What all that follows needs to know of the last action and what was seen. */
  readonly UPDATE: Lookup;
  /** The columns under the updated belief, before it is simplified. */
  readonly PEEK: Lookup;
  /** The updated belief, simplified by SCHEME, as the new belief. */
  readonly SIMPLIFY: Lookup;
  /** The columns under the new belief. */
  readonly READ: Lookup;
  /** In place of the columns, the distribution of one state variable after another under the belief. */
  readonly MARGINALS: Lookup;
  /** Where the belief is kept. The new one follows it, and replaces it once a step has succeeded. */
  readonly BELIEF: number;
  readonly BELIEF_SIZE: number;
  readonly MEMORY_SIZE: number;
}

/** All that an interpreter needs, besides the model's names. */
export interface CompiledAgent {
  readonly code: readonly number[];
  readonly numbers: readonly number[];
  readonly constants: MonitorCode & {
    /** 0 for an infinite one. */
    readonly HORIZON: number;
    /** A lookup of the address of a set. */
    readonly SET_OF: Lookup;
    /** By ACTION, a lookup of the list of the variables that must be seen. */
    readonly NEEDS: Lookup;
    /** 1 if the agent finds the vector that it intends before it simplifies its belief. */
    readonly INTENDS: number;
    /** 1 if it executes only members of that vector's switch set. */
    readonly CONFINED: number;
    readonly MOST_VECTORS: number;
    readonly REGISTER_COUNT: number;
  };
}

/** The names by which an interpreter reads the tables, with their values. */
export function constantsOf({ constants }: CompiledAgent): [name: string, value: number][][] {
  const groups = { OP: OPERATION, GATE: { RATIO }, R: REGISTER, SET, VECTOR, OUTCOME };
  const layout = Object.entries(groups).map(([group, fields]) =>
    Object.entries(fields).map(([field, value]): [string, number] => [`${group}_${field}`, value]),
  );
  return [...layout, Object.entries(constants)];
}
