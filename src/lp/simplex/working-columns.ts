import type { Program } from '../programs/program.ts';

/** Up to this many columns, a tableau holds them all. */
const MAX_WHOLE = Number(process.env.MW ?? 128);

/** How many columns one round brings in, at least. */
const BATCH = Number(process.env.BATCH ?? 16);

/** The columns of a wide program that the tableau holds. The others stay at 0 until the weights call for them. */
export class WorkingColumns {
  readonly list: number[] = [];
  private readonly isIn: Uint8Array;
  private readonly program: Program;

  /** Null if the tableau should hold all. A flow needs whole paths, which single columns do not give. */
  static of(program: Program): WorkingColumns | null {
    const { beliefCount, width, blocks, firstRow } = program;
    if (beliefCount * width <= MAX_WHOLE || blocks !== null) return null;
    const columns = new WorkingColumns(program);
    const margin = new Float64Array(beliefCount * width + 1);
    program.writeRow(firstRow, margin, 0);
    columns.addBest(margin, -Infinity, 0);
    return columns;
  }

  private constructor(program: Program) {
    this.program = program;
    this.isIn = new Uint8Array(program.width);
  }

  /** Brings in the columns that gain most. Both beliefs get each, so that they can always be equal. */
  addBest(gains: Float64Array, leastGain: number, height: number): number[] {
    const { beliefCount, width } = this.program;
    const gainOf = (column: number): number => Math.max(gains[column], gains[column + (beliefCount - 1) * width]);
    const most = BATCH + Math.floor(height * Number(process.env.HS ?? 0.25));
    const best: number[] = [];
    for (let column = 0; column < width; column++) {
      const gain = gainOf(column);
      if (gain <= leastGain || this.isIn[column] === 1) continue;
      let place = Math.min(best.length, most - 1);
      for (; place > 0 && gainOf(best[place - 1]) < gain; place--) best[place] = best[place - 1];
      best[place] = column;
      if (best.length === most) leastGain = gainOf(best[most - 1]);
    }
    for (const column of best) this.isIn[column] = 1;
    const added = beliefCount === 1 ? best : best.flatMap((column) => [column, column + width]);
    this.list.push(...added);
    return added;
  }
}
