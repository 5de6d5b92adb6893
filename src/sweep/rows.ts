// The rows of a sweep, as they fill in.

import { JSON_FORMAT_VERSION } from '../present/json.ts';
import type { PointFigures, SweepJson, SweepRow } from '../present/sweep-types.ts';
import { isOutstanding } from '../present/sweep.ts';
import type { Problem } from '../model/problem.ts';
import { noFigures } from './figures.ts';
import { type Point, readPoint } from './points.ts';

/** Hears of each row that has changed. `isReused` if it came from the results folder. */
export type RowListener = (sweep: SweepJson, at: number, isReused: boolean) => void;

export class Rows {
  readonly points: readonly Point[];
  /** About the sweep as a whole. */
  readonly notes: string[] = [];
  readonly #rows: SweepRow[];
  readonly #findings = new Map<number, string[]>();
  readonly #onRow: RowListener | undefined;
  #reused = 0;

  constructor(points: readonly Point[], onRow?: RowListener) {
    this.points = points;
    this.#onRow = onRow;
    this.#rows = points.map((_, at) => this.#rowOf(at, noFigures('waiting')));
  }

  get sweep(): SweepJson {
    return {
      formatVersion: JSON_FORMAT_VERSION,
      varied: Object.keys(this.points[0].constants),
      complete: !this.#rows.some(isOutstanding),
      reused: this.#reused,
      notes: [...this.notes],
      rows: [...this.#rows],
    };
  }

  /** Null if the model has errors at this point, which is then entered as failed. */
  async problemAt(at: number): Promise<Problem | null> {
    const { problem, notes } = await readPoint(this.points[at]);
    this.#findings.set(at, notes);
    if (problem === null) this.enter(at, noFigures('failed'));
    return problem;
  }

  enter(at: number, figures: PointFigures, isReused = false): void {
    this.#rows[at] = this.#rowOf(at, figures);
    if (isReused) this.#reused++;
    this.#onRow?.(this.sweep, at, isReused);
  }

  /** The result, in which the points that were never reached are cancelled. */
  close(): SweepJson {
    this.#rows.forEach((row, at) => {
      if (row.status === 'waiting') this.#rows[at] = { ...row, status: 'cancelled' };
    });
    return this.sweep;
  }

  #rowOf(at: number, figures: PointFigures): SweepRow {
    const { file, constants } = this.points[at];
    const notes = [...(this.#findings.get(at) ?? []), ...figures.notes];
    return { file: file.path, constants: { ...constants }, ...figures, notes };
  }
}
