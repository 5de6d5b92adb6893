// An arithmetic circuit (Darwiche 2003) under construction. Equal gates are one gate, so what two computations have in
// common is done once. Nothing is subtracted, so a probability that is 0 comes out as exactly 0.

import { NodePool } from '../../model/node-pool.ts';
import { TooLargeError } from '../../support/errors.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { grouped } from '../../support/words.ts';

/** The output of a gate, an input or a constant. It is numbered after all that it reads. */
export type Wire = number;

/** With operands a, b and c: a·b + c; a/b where b > 0 and otherwise c; c where a < b and otherwise 0. */
export const [MULTIPLY_ADD, RATIO, BELOW] = [0, 1, 2];
export const [INPUT, CONSTANT] = [3, 4];

/** About 200 MB while the circuit is built. */
const MAX_WIRES = 6_000_000;

export class ScalarCircuit {
  /** Inputs are numbered in the order in which they were made. */
  inputCount = 0;
  private readonly gates = new NodePool();
  private readonly values = new Map<Wire, number>();
  private readonly constants = new Map<number, Wire>();
  readonly zero = this.constant(0);
  readonly one = this.constant(1);

  get wireCount(): number {
    return this.gates.count;
  }

  get isFull(): boolean {
    return this.wireCount >= MAX_WIRES;
  }

  kind(wire: Wire): number {
    return this.gates.level(wire);
  }

  isGate(wire: Wire): boolean {
    return this.kind(wire) < INPUT;
  }

  /** For an input, operand 0 is its number. */
  operand(wire: Wire, position: number): Wire {
    return this.gates.child(wire, position);
  }

  constantValue(wire: Wire): number | undefined {
    return this.kind(wire) === CONSTANT ? this.values.get(wire) : undefined;
  }

  constant(value: number): Wire {
    return lookUpOrMake(this.constants, value, () => {
      const wire = this.gates.intern(CONSTANT, [this.constants.size]);
      this.values.set(wire, value);
      return wire;
    });
  }

  inputs(count: number): Wire[] {
    return Array.from({ length: count }, () => this.gates.intern(INPUT, [this.inputCount++]));
  }

  multiplyAdd(a: Wire, b: Wire, c: Wire): Wire {
    const { zero, one } = this;
    if (a === zero || b === zero) return c;
    if (c === zero && (a === one || b === one)) return a === one ? b : a;
    const [x, y, z] = [this.constantValue(a), this.constantValue(b), this.constantValue(c)];
    if (x !== undefined && y !== undefined && z !== undefined) return this.constant(x * y + z);
    return this.gate(MULTIPLY_ADD, Math.min(a, b), Math.max(a, b), c);
  }

  times(a: Wire, b: Wire): Wire {
    return this.multiplyAdd(a, b, this.zero);
  }

  sum(wires: readonly Wire[]): Wire {
    return wires.reduce((total, wire) => this.multiplyAdd(this.one, wire, total), this.zero);
  }

  dot(weights: readonly Wire[], wires: readonly Wire[]): Wire {
    return wires.reduce((total, wire, at) => this.multiplyAdd(weights[at], wire, total), this.zero);
  }

  /** The quotient, or 0 where the divisor is 0. */
  ratio(dividend: Wire, divisor: Wire): Wire {
    return dividend === this.zero ? dividend : this.gate(RATIO, dividend, divisor, this.zero);
  }

  /** Weights rescaled to sum to 1, or equal shares where all are 0. */
  normalized(weights: readonly Wire[]): Wire[] {
    const possible = weights.filter((weight) => weight !== this.zero);
    if (possible.length === 1) return weights.map((weight) => (weight === this.zero ? weight : this.one));
    const [total, share] = [this.sum(weights), this.constant(1 / (possible.length || weights.length))];
    if (possible.length === 0) return weights.map(() => share);
    const divisor = this.constantValue(total);
    return weights.map((weight) => {
      if (weight === this.zero) return weight;
      return divisor ? this.constant(this.constantValue(weight)! / divisor) : this.gate(RATIO, weight, total, share);
    });
  }

  /** The factored solver draws values with it. No monitor has one. */
  below(a: Wire, b: Wire, then: Wire): Wire {
    return this.gate(BELOW, a, b, then);
  }

  /** The gates that the outputs need, in no order. It does not pass those for which `isDone` holds. */
  gatesBehind(outputs: readonly Wire[], isDone: (wire: Wire) => boolean = () => false): Set<Wire> {
    const needed = new Set<Wire>();
    const meet = (wire: Wire): unknown => this.isGate(wire) && !isDone(wire) && needed.add(wire);
    outputs.forEach(meet);
    for (const gate of needed) for (let position = 0; position < 3; position++) meet(this.operand(gate, position));
    return needed;
  }

  private gate(kind: number, a: Wire, b: Wire, c: Wire): Wire {
    if (this.isFull) {
      throw new TooLargeError(
        `Tracking this belief takes more than ${grouped(MAX_WIRES)} operations. Keep fewer correlations.`,
      );
    }
    return this.gates.intern(kind, [a, b, c]);
  }
}
