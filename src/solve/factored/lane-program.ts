import type { Program } from '../../monitor/local/program.ts';
import { LANES } from './layout.ts';
import type { Machine } from './machine.ts';

const REGISTER_BYTES = 4 * LANES;

/** A program in the kernel's memory, which runs in all lanes at once. Lane l of register r is at `LANES * r + l`. */
export class LaneProgram {
  readonly registers: Float32Array;
  private readonly machine: Machine;
  private readonly codes: readonly Int32Array[];
  private readonly zeros: Float32Array;

  /** With room for the sources of every output. */
  static bytesFor({ registerCount, parts }: Program): number {
    const partBytes = parts.map(({ code, outputs }) => code.byteLength + 3 * outputs.byteLength + REGISTER_BYTES);
    return partBytes.reduce((sum, bytes) => sum + bytes, REGISTER_BYTES * (registerCount + 1));
  }

  constructor(machine: Machine, { inputCount, constants, registerCount, parts }: Program) {
    this.machine = machine;
    this.registers = machine.floats(LANES * registerCount);
    this.zeros = machine.floats(LANES);
    constants.forEach((value, at) =>
      this.registers.fill(value, LANES * (inputCount + at), LANES * (inputCount + at + 1)),
    );
    this.codes = parts.map(({ code }) => machine.integers(code));
  }

  run(part: number): void {
    this.machine.kernel.runLanes(this.codes[part].byteOffset, this.codes[part].length, this.registers.byteOffset);
  }

  /** For `SparseVectors.gather`: by row, what a register holds, or how it differs from an earlier one. */
  sources(registers: Int32Array, earlier?: Int32Array): Int32Array {
    const addressOf = (register: number): number => this.registers.byteOffset + REGISTER_BYTES * register;
    return this.machine.integers(
      [...registers].flatMap((register, row) => {
        if (earlier === undefined) return [row, this.zeros.byteOffset, addressOf(register)];
        return register === earlier[row] ? [] : [row, addressOf(earlier[row]), addressOf(register)];
      }),
    );
  }
}
