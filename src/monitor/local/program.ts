// A scalar circuit as straight-line code over registers. The first part is always run, and one of the others after it,
// so each action pays only for what it does differently from the first.

import { INPUT, MULTIPLY_ADD, type ScalarCircuit, type Wire } from './scalar-circuit.ts';

/** The operation, the register of the result, and the registers of three operands. */
export const INSTRUCTION_LENGTH = 5;

interface ProgramPart {
  readonly code: Int32Array;
  /** Registers. Those of the first part keep their values while others run. */
  readonly outputs: Int32Array;
}

export interface Program {
  /** The inputs have the first registers, and the constants the next. No instruction writes either. */
  readonly inputCount: number;
  readonly constants: Float64Array;
  readonly registerCount: number;
  readonly parts: readonly ProgramPart[];
}

export function assemble(circuit: ScalarCircuit, outputsByPart: readonly (readonly Wire[])[]): Program {
  const shared = circuit.gatesBehind(outputsByPart[0]);
  const gatesByPart = outputsByPart.map((outputs, part) =>
    Int32Array.from(part === 0 ? shared : circuit.gatesBehind(outputs, (wire) => shared.has(wire))).sort(),
  );
  const registerOf = new Int32Array(circuit.wireCount).fill(-1);
  // The gate that reads each wire last within its part. Outputs, and what later parts read, are never released.
  const lastReader = new Float64Array(circuit.wireCount);
  const constants: number[] = [];
  const noteReads = (part: number, isKept: boolean): void => {
    const read = (wire: Wire, reader: number): void => {
      if (circuit.isGate(wire)) {
        if (part === 0 || shared.has(wire) === isKept) lastReader[wire] = isKept ? Infinity : reader;
      } else if (registerOf[wire] < 0) {
        registerOf[wire] =
          circuit.kind(wire) === INPUT
            ? circuit.operand(wire, 0)
            : circuit.inputCount + constants.push(circuit.constantValue(wire)!) - 1;
      }
    };
    for (const gate of gatesByPart[part]) {
      for (let position = 0; position < 3; position++) read(circuit.operand(gate, position), gate);
    }
    for (const wire of outputsByPart[part]) read(wire, Infinity);
  };
  for (const part of outputsByPart.keys()) noteReads(part, part > 0);

  let firstFree = circuit.inputCount + constants.length;
  let registerCount = firstFree;
  const parts = gatesByPart.map((gates, part): ProgramPart => {
    if (part > 0) noteReads(part, false);
    const code = new Int32Array(INSTRUCTION_LENGTH * gates.length);
    const released: number[] = [];
    let end = firstFree;
    gates.forEach((gate, at) => {
      const start = INSTRUCTION_LENGTH * at;
      for (let position = 0; position < 3; position++) {
        const operand = circuit.operand(gate, position);
        code[start + 2 + position] = registerOf[operand];
        if (lastReader[operand] !== gate) continue;
        released.push(registerOf[operand]);
        lastReader[operand] = 0;
      }
      code[start] = circuit.kind(gate);
      code[start + 1] = registerOf[gate] = released.pop() ?? end++;
    });
    if (part === 0) firstFree = end;
    registerCount = Math.max(registerCount, end);
    return { code, outputs: Int32Array.from(outputsByPart[part], (wire) => registerOf[wire]) };
  });
  return { inputCount: circuit.inputCount, constants: Float64Array.from(constants), registerCount, parts };
}

export function registersFor({ inputCount, constants, registerCount }: Program): Float64Array {
  const registers = new Float64Array(registerCount);
  registers.set(constants, inputCount);
  return registers;
}

/** Gives a part's outputs, once the inputs are in their registers. It is for monitors, which have no BELOW gate. */
export function runProgram({ parts }: Program, part: number, registers: Float64Array): Float64Array {
  run(parts[0].code, registers);
  if (part > 0) run(parts[part].code, registers);
  const { outputs } = parts[part];
  const results = new Float64Array(outputs.length);
  for (let at = 0; at < outputs.length; at++) results[at] = registers[outputs[at]];
  return results;
}

function run(code: Int32Array, registers: Float64Array): void {
  for (let at = 0; at < code.length; at += INSTRUCTION_LENGTH) {
    const operation = code[at];
    const a = registers[code[at + 2]];
    const b = registers[code[at + 3]];
    const c = registers[code[at + 4]];
    if (operation === MULTIPLY_ADD) registers[code[at + 1]] = a * b + c;
    else registers[code[at + 1]] = b > 0 ? a / b : c;
  }
}
