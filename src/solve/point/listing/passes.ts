// Turns a plan of passes into the kernel's records, one list for pushing beliefs and one for pulling vectors.

import { certainly } from '../../../model/model.ts';
import { lookUp } from '../../../model/table.ts';
import { MatrixBuilder } from '../../sparse-matrix.ts';
import type { Address, Heap } from '../memory/heap.ts';
import { type Digit, involvedIn, type Layer, layerSize, type PassPlan, type PlannedPass } from './pass-plan.ts';
import { matrixRecord } from './transition.ts';

export interface Passes {
  readonly count: number;
  readonly forward: Address;
  readonly backward: Address;
  readonly work: number;
}

/** Offsets into the tables before and after a pass. */
interface Entry {
  readonly from: number;
  readonly to: number;
  readonly probability: number;
}

/** Digits that a pass does not touch, and that lie together in both tables. */
interface Span {
  readonly count: number;
  readonly from: number;
  readonly to: number;
}

/** A contiguous run shorter than this costs more to begin than a strided one loses. */
const SHORTEST_RUN = 8;
/** A strided run is cut to this, so that the rows that share its cache lines find them still there. */
const LONGEST_STRIDED_RUN = 64;
const RUN_WORK = 10;
const NOTHING_DRAWN = certainly(0);

/** The assignment must be as `planPasses` left it. */
export function compilePasses({ passes }: PassPlan, assignment: Int32Array, heap: Heap): Passes {
  let work = 0;
  const [forward, backward]: Address[][] = [[], []];
  for (const pass of passes) {
    const involved = involvedIn(pass);
    const entries = entriesOf(pass, involved, assignment);
    const [run, ...blocks] = spansOf(pass, involved);
    const [froms, tos] = (['from', 'to'] as const).map((side) =>
      heap.constant(offsetsOf(blocks.map((span) => ({ count: span.count, stride: span[side] })))),
    );
    const blockCount = blocks.reduce((product, { count }) => product * count, 1);
    const targets = pass.to.filter((digit) => involved.includes(digit) || !pass.from.includes(digit));
    const [pushed, pulled] = [rowsOf(pass.to, targets), rowsOf(pass.from, involved)];
    forward.push(
      heap.constant([...gather(heap, pushed, entries, 'to'), blockCount, froms, tos, run.count, run.from, run.to]),
    );
    backward.unshift(
      heap.constant([...gather(heap, pulled, entries, 'from'), blockCount, tos, froms, run.count, run.to, run.from]),
    );
    work += (entries.length / 2) * blockCount * (RUN_WORK + run.count * (run.from === 1 && run.to === 1 ? 0.7 : 2));
  }
  return {
    count: passes.length,
    forward: heap.constant(forward),
    backward: heap.constant(backward),
    work: Math.ceil(work),
  };
}

function strideOf(layer: Layer, digit: Digit | undefined): number {
  return digit !== undefined && layer.includes(digit) ? layerSize(layer.slice(layer.indexOf(digit) + 1)) : 0;
}

function offsetsOf(digits: readonly { count: number; stride: number }[]): number[] {
  let offsets = [0];
  for (const { count, stride } of digits) {
    offsets = offsets.flatMap((offset) => Array.from({ length: count }, (_, at) => offset + at * stride));
  }
  return offsets;
}

function rowsOf(layer: Layer, digits: Layer): number[] {
  return offsetsOf(digits.map((digit) => ({ count: digit.values.length, stride: strideOf(layer, digit) })));
}

function entriesOf({ from, to, draw }: PlannedPass, involved: Layer, assignment: Int32Array): Entry[] {
  const drawn = to.find(({ slot }) => slot === draw?.slot);
  const drawnStride = strideOf(to, drawn);
  const strides = involved.map((digit) => [strideOf(from, digit), strideOf(to, digit)]);
  const entries: Entry[] = [];
  const visit = (depth: number, source: number, target: number): void => {
    if (depth < involved.length) {
      return involved[depth].values.forEach((value, at) => {
        assignment[involved[depth].slot] = value;
        visit(depth + 1, source + at * strides[depth][0], target + at * strides[depth][1]);
      });
    }
    const { values, probabilities } = draw === null ? NOTHING_DRAWN : lookUp(draw.conditional, assignment);
    values.forEach((value, at) => {
      const offset = drawnStride * (drawn?.values.indexOf(value) ?? 0);
      entries.push({ from: source, to: target + offset, probability: probabilities[at] });
    });
  };
  visit(0, 0, 0);
  return entries;
}

/** The first is the run of the innermost loop. */
function spansOf({ from, to }: PlannedPass, involved: Layer): Span[] {
  const spans: Span[] = [];
  for (const digit of to.filter((own) => from.includes(own) && !involved.includes(own))) {
    const span = { count: digit.values.length, from: strideOf(from, digit), to: strideOf(to, digit) };
    const outer = spans.at(-1);
    const isAdjacent = outer?.from === span.count * span.from && outer.to === span.count * span.to;
    spans.push(isAdjacent ? { ...span, count: spans.pop()!.count * span.count } : span);
  }
  const last = spans.at(-1) ?? { count: 1, from: 1, to: 1 };
  if (spans.length === 0 || (last.from === 1 && last.to === 1 && last.count >= SHORTEST_RUN)) {
    return [last, ...spans.slice(0, -1)];
  }
  const longest = spans.reduce((best, other) => (other.count >= best.count ? other : best));
  let count = Math.min(longest.count, LONGEST_STRIDED_RUN);
  while (longest.count % count !== 0) count--;
  if (count < SHORTEST_RUN) count = longest.count;
  const rest = { count: longest.count / count, from: count * longest.from, to: count * longest.to };
  return [{ ...longest, count }, ...spans.map((span) => (span === longest ? rest : span))];
}

/** The first fields of a pass: its matrix, with a row for each offset on one side, and those offsets. */
function gather(heap: Heap, rows: readonly number[], entries: readonly Entry[], side: 'from' | 'to'): number[] {
  const byRow = new Map(rows.map((row): [number, Entry[]] => [row, []]));
  for (const entry of entries) byRow.get(entry[side])!.push(entry);
  const matrix = new MatrixBuilder();
  for (const own of byRow.values()) {
    for (const entry of own) matrix.add(side === 'to' ? entry.from : entry.to, entry.probability);
    matrix.endRow();
  }
  return [matrixRecord(heap, matrix.build()), rows.length, heap.constant(rows)];
}
