// A sweep as curves. One dimension runs along the axis, and each setting of the others is a slice.
import type { VariedValue } from '../../options/sweep-rules.ts';
import { runsOf } from '../../present/lists.ts';
import type { SweepJson, SweepRow } from '../../present/sweep-types.ts';
import { hasSeveralFiles, schemeTitle, shownScheme, variedText } from '../../present/sweep.ts';
import { lookUpOrMake } from '../../support/memo.ts';

/** Values whose middle one lies within this share of their span, from the least, get a logarithmic axis. */
const CROWDED_SHARE = 0.15;

/** A varied name, or the file. */
interface Dimension {
  readonly key: string;
  readonly label: string;
  readonly valueIn: (row: SweepRow) => VariedValue | string;
}

/** The one with the most values comes first, and the file last. */
export function dimensionsOf(sweep: SweepJson): Dimension[] {
  const sizeOf = ({ valueIn }: Dimension): number => new Set(sweep.rows.map(valueIn)).size;
  const named = sweep.varied
    .map((name): Dimension => ({ key: `=${name}`, label: name, valueIn: (row) => row.constants[name] }))
    .sort((a, b) => sizeOf(b) - sizeOf(a));
  const file: Dimension = { key: 'file', label: 'File', valueIn: (row) => row.file };
  return named.length === 0 || hasSeveralFiles(sweep) ? [...named, file] : named;
}

function textIn({ valueIn }: Dimension, row: SweepRow): string {
  const value = valueIn(row);
  return typeof value === 'string' ? value : variedText(value);
}

interface Placed {
  readonly x: number;
  readonly row: SweepRow;
}

export interface Axis {
  readonly dimension: Dimension;
  /** With `ordinal`, a value's place is its position in `labels`. */
  readonly type: 'linear' | 'log' | 'ordinal';
  /** Ascending, with a label each. */
  readonly places: readonly number[];
  readonly labels: readonly string[];
}

export function axisOf({ rows }: SweepJson, dimension: Dimension): Axis {
  const values = [...new Set(rows.map(dimension.valueIn))];
  if (values.length > 1 && values.every((value) => typeof value === 'number')) {
    const places = values.sort((a, b) => a - b);
    const [least, middle, most] = [places[0], places[places.length >> 1], places.at(-1)!];
    const isCrowded = least > 0 && middle - least < CROWDED_SHARE * (most - least);
    return { dimension, type: isCrowded ? 'log' : 'linear', places, labels: places.map(String) };
  }
  const labels = [...new Set(rows.map((row) => textIn(dimension, row)))];
  return { dimension, type: 'ordinal', places: [...labels.keys()], labels };
}

export interface Slice {
  readonly key: string;
  /** The values of the other dimensions. */
  readonly label: string;
  /** In the axis's order. */
  readonly points: readonly Placed[];
}

export function slicesOf({ rows }: SweepJson, axis: Axis, dimensions: readonly Dimension[]): Slice[] {
  const others = dimensions.filter(({ key }) => key !== axis.dimension.key);
  const placeOf = new Map(axis.labels.map((label, at) => [label, axis.places[at]]));
  const slices = new Map<string, Placed[]>();
  for (const row of rows) {
    const label = others.map((other) => `${other.key === 'file' ? '' : `${other.label} = `}${textIn(other, row)}`);
    lookUpOrMake(slices, label.join(', '), () => []).push({ x: placeOf.get(textIn(axis.dimension, row))!, row });
  }
  return [...slices].map(([label, points]) => ({ key: label, label, points: points.sort((a, b) => a.x - b.x) }));
}

/** A choice that the analysis makes at each point. */
export interface Aspect {
  readonly title: string;
  readonly choiceIn: (row: SweepRow) => string | null;
}

export function aspectsOf(sweep: SweepJson): Aspect[] {
  return [
    { title: 'First action', choiceIn: (row) => row.firstAction },
    { title: schemeTitle(sweep), choiceIn: (row) => shownScheme(row)?.text ?? null },
  ];
}

/** Neighbouring points with the same choice. Points without one, as those that failed, are passed over. */
interface Stretch {
  readonly choice: string;
  readonly points: Placed[];
}

export function stretchesOf({ points }: Slice, { choiceIn }: Aspect): Stretch[] {
  const decided = points.filter(({ row }) => choiceIn(row) !== null);
  const runs = runsOf(decided, ({ row }, before) => choiceIn(row) === choiceIn(before.row));
  return runs.map((run) => ({ choice: choiceIn(run[0].row)!, points: run }));
}

export function halfway({ type }: Axis, a: number, b: number): number {
  return type === 'log' ? Math.sqrt(a * b) : (a + b) / 2;
}

interface Change {
  /** Halfway between the two points. All that is known is that it lies between them. */
  readonly x: number;
  readonly text: string;
}

export function changesOf(axis: Axis, slice: Slice, aspect: Aspect): Change[] {
  const stretches = stretchesOf(slice, aspect);
  const { dimension } = axis;
  return stretches.slice(1).map(({ choice, points: [after] }, at) => {
    const before = stretches[at].points.at(-1)!;
    const name = dimension.key === 'file' ? '' : `${dimension.label} = `;
    const where = `Between ${name}${textIn(dimension, before.row)} and ${textIn(dimension, after.row)}`;
    const text = `${where}, the ${aspect.title.toLowerCase()} changes from ${stretches[at].choice} to ${choice}.`;
    return { x: halfway(axis, before.x, after.x), text };
  });
}
