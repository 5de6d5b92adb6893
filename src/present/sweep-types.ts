// What `sweep` prints with --json and the library returns. A field, once released, stays.

import type { VariedValue } from '../options/sweep-rules.ts';
import type { AnalyzeJson, SchemeResultJson } from './json-types.ts';

export type SweepSchemeJson = Omit<SchemeResultJson, 'stages'>;

type Shortened = 'formatVersion' | 'status' | 'stages' | 'recommended' | 'schemes' | 'tree' | 'comparison';

/** The fields of `analyze` without its stages. They depend only on the problem and the options. */
export interface PointFigures extends Omit<AnalyzeJson, Shortened> {
  /** Besides those of `analyze`: `waiting` for its turn, or `queued` in Slurm. With `failed`, the notes say why. */
  status: AnalyzeJson['status'] | 'waiting' | 'queued';
  /** The model states costs, so `value` is minus its expected cost. */
  isCost: boolean;
  /** The best action at the initial belief. Where it depends on visible variables, the commonest. */
  firstAction: string | null;
  recommended: SweepSchemeJson | null;
  /** The text of the scheme that was given in place of the search, which the top-level figures are then about. */
  givenScheme: string | null;
  schemes: SweepSchemeJson[];
  tree: SweepSchemeJson | null;
  comparison: SweepSchemeJson[];
}

export interface SweepRow extends PointFigures {
  file: string;
  /** The value of each varied name, `horizon` and `discount` included. Null is an infinite horizon. */
  constants: Record<string, VariedValue>;
}

export interface SweepJson {
  formatVersion: 1;
  varied: string[];
  /** No row is waiting, queued or cancelled. */
  complete: boolean;
  /** How many rows came from the results folder. */
  reused: number;
  notes: string[];
  /** File by file, with the last varied name changing fastest. */
  rows: SweepRow[];
}
