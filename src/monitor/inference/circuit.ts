// A compiled elimination. One marginal takes one pass. Several take a second pass backwards: with a factor of ones
// over each, its marginal is the derivative by that factor (Darwiche 2003), as in a clique tree's outward pass.

import { TooLargeError } from '../../support/errors.ts';
import { counted, countText } from '../../support/words.ts';
import { contract, differentiate, type Loops, loopsFor, type Places } from './contraction.ts';
import { eliminate, type Elimination } from './elimination.ts';
import { cellCount, type FactorData, type FactorShape, type Node, normalize, type SparseCells } from './factor.ts';

/** The numbers that one circuit may hold at a time. */
const MAX_NUMBERS = 2 ** 24;
const MAX_MULTIPLICATIONS = 2 ** 30;
/** What starting a step costs, in multiplications. */
const STEP_OVERHEAD = 40;
/** A factor that is everywhere below this is rescaled, so that long products do not underflow. */
const TINY = 1e-60;

export interface Region {
  readonly start: number;
  readonly length: number;
}

interface Step {
  readonly loops: Loops;
  readonly places: Places;
  /** The index of the right operand among the factors, where it is sparse. */
  readonly sparseFactor: number | null;
  readonly result: Region;
}

export interface Circuit {
  /** By factor. */
  readonly inputs: readonly Region[];
  readonly steps: readonly Step[];
  /** The factors of ones, or none where the last result is the answer. */
  readonly probes: readonly Region[];
  readonly size: number;
  /** Multiplications in one run. */
  readonly work: number;
}

export function eliminationFor(
  factors: readonly FactorShape[],
  sizes: readonly number[],
  queries: readonly (readonly Node[])[],
): Elimination {
  if (queries.length <= 1) return eliminate(factors, sizes, queries[0] ?? []);
  return eliminate([...factors, ...queries.map((scope) => ({ scope, entries: null }))], sizes, []);
}

export function compileCircuit(
  factors: readonly FactorShape[],
  sizes: readonly number[],
  queries: readonly (readonly Node[])[],
): Circuit {
  const elimination = eliminationFor(factors, sizes, queries);
  const { operands, contractions } = elimination;
  const passes = queries.length > 1 ? 2 : 1;
  const regions = layOut(elimination, sizes, passes === 1);
  const size = regions.reduce((end, { start, length }) => Math.max(end, start + length), 0);
  let work = 0;
  for (const { left, right } of contractions) {
    const rest = operands[left].scope.filter((node) => !operands[right].scope.includes(node));
    work += passes * (STEP_OVERHEAD + cellCount(rest, sizes) * (operands[right].entries ?? regions[right].length));
  }
  if (passes * size > MAX_NUMBERS || work > MAX_MULTIPLICATIONS) {
    throw new TooLargeError(
      `Tracking this belief takes ${counted(passes * size, 'number')} and ${counted(work, 'multiplication')} at a time, ` +
        `and the limits are ${countText(MAX_NUMBERS)} and ${countText(MAX_MULTIPLICATIONS)}. Keep fewer correlations, or use particles.`,
    );
  }

  const firstResult = operands.length - contractions.length;
  const steps = contractions.map(({ left, right, scope }, at): Step => {
    const result = regions[firstResult + at];
    return {
      loops: loopsFor(operands[left], operands[right], scope, sizes),
      places: { left: regions[left].start, right: regions[right].start, result: result.start },
      sparseFactor: operands[right].entries === null ? null : right - 1,
      result,
    };
  });
  const inputs = regions.slice(1, 1 + factors.length);
  return { inputs, steps, probes: regions.slice(1 + factors.length, firstResult), size, work: work + size };
}

/** A place for each operand. With `reuse`, a result takes the place of an operand that is spent. */
function layOut({ operands, contractions }: Elimination, sizes: readonly number[], reuse: boolean): Region[] {
  const regions: Region[] = [];
  const spent = new Map<number, Region[]>();
  let end = 0;
  operands.forEach(({ scope, entries }, operand) => {
    const length = entries === null ? cellCount(scope, sizes) : 0;
    regions.push(spent.get(length)?.pop() ?? { start: (end += length) - length, length });
    const made = contractions[operand - (operands.length - contractions.length)];
    if (!reuse || made === undefined) return;
    for (const region of [regions[made.left], regions[made.right]]) {
      if (region.length > 1) spent.set(region.length, [...(spent.get(region.length) ?? []), region]);
    }
  });
  return regions;
}

/** Scratch space. No run reads what an earlier one left. */
let scratch = new Float64Array(1024);

/** The marginals, each summing to 1, or null where the product is zero everywhere. */
export function runCircuit(circuit: Circuit, dataOf: (factor: number) => FactorData): Float64Array[] | null {
  const { inputs, steps, probes, size } = circuit;
  const needed = probes.length > 0 ? 2 * size : size;
  if (scratch.length < needed) scratch = new Float64Array(needed);
  const memory = scratch;
  const sparseOf = ({ sparseFactor }: Step): SparseCells | null =>
    sparseFactor === null ? null : (dataOf(sparseFactor) as SparseCells);

  memory[0] = 1;
  for (let factor = 0; factor < inputs.length; factor++) {
    const { start, length } = inputs[factor];
    if (length === 0) continue;
    const data = dataOf(factor) as Float64Array;
    for (let at = 0; at < length; at++) memory[start + at] = data[at];
  }
  for (const probe of probes) fill(memory, probe, 1);
  for (const step of steps) {
    fill(memory, step.result, 0);
    contract(memory, step.loops, step.places, sparseOf(step));
    if (!keepInRange(memory, step.result, 0)) return null;
  }
  const root = steps.at(-1)!.result;
  if (probes.length === 0) return [normalize(memory.slice(root.start, root.start + root.length))];

  memory.fill(0, size, 2 * size);
  memory[size + root.start] = 1;
  for (let at = steps.length - 1; at >= 0; at--) {
    keepInRange(memory, steps[at].result, size);
    differentiate(memory, steps[at].loops, steps[at].places, sparseOf(steps[at]), size);
  }
  return probes.map(({ start, length }) => normalize(memory.slice(size + start, size + start + length)));
}

function fill(memory: Float64Array, { start, length }: Region, value: number): void {
  for (let at = start; at < start + length; at++) memory[at] = value;
}

/** Each operand is used once and each answer is normalised, so any may be rescaled. False if it is all zero. */
function keepInRange(memory: Float64Array, { start, length }: Region, shift: number): boolean {
  const [from, to] = [start + shift, start + shift + length];
  let positive = false;
  for (let at = from; at < to; at++) {
    if (memory[at] > TINY && memory[at] < 1 / TINY) return true;
    positive ||= memory[at] > 0;
  }
  normalize(memory, from, to);
  return positive;
}
