// The sweep's panels. They share one horizontal scale, so that a change runs through all of them as one line.
import {
  dot,
  gridY,
  line,
  type Markish,
  type PlotOptions,
  rect,
  ruleX,
  type ScaleOptions,
  scale,
  text,
} from '@observablehq/plot';
import type { VNode } from 'preact';
import { numberText } from '../../../present/numbers.ts';
import type { SweepRow } from '../../../present/sweep-types.ts';
import { type Aspect, type Axis, changesOf, halfway, type Slice, stretchesOf } from '../../views/sweep-slices.ts';
import { Chart } from '../chart.tsx';
import { actionColours, textWidth } from '../controls.tsx';

const MARGINS = { marginLeft: 56, marginRight: 8 };
/** Between the edge of a panel and its first point, so that the outer stretches have room for their names. */
const INSET = 28;
const STRIP_HEIGHT = 24;
const PLOT_HEIGHT = 104;
const TICK_GAP = 14;
/** Dots shrink from this many points on. */
const MANY_POINTS = 40;
/** By aspect. They differ in pattern, so that both show where they coincide. */
export const CHANGE_LOOKS = [
  { stroke: 'var(--colour-1)', strokeDasharray: '6 4', strokeWidth: 1.5 },
  { stroke: 'var(--text)', strokeDasharray: '1.5 3.5', strokeWidth: 1.5 },
];

export interface View {
  readonly axis: Axis;
  readonly slice: Slice;
  readonly slices: readonly Slice[];
  readonly aspects: readonly Aspect[];
}

export interface Curve {
  readonly title: string;
  readonly valueIn: (row: SweepRow) => number | null | undefined;
  readonly rangeIn?: (row: SweepRow) => readonly number[] | null;
  /** The scale includes 0. */
  readonly isAmount?: true;
}

function fitted(label: string, room: number): string {
  if (textWidth(label) <= room) return label;
  let kept = label.slice(0, room / 4);
  while (kept !== '' && textWidth(`${kept}…`) > room) kept = kept.slice(0, -1);
  return kept === '' ? '' : `${kept}…`;
}

function xScale({ type, places }: Axis, width: number): ScaleOptions {
  const inset = type === 'ordinal' ? (width - MARGINS.marginLeft - MARGINS.marginRight) / places.length / 2 : INSET;
  return {
    type: type === 'log' ? 'log' : 'linear',
    domain: [places[0], places.at(-1)!],
    range: [MARGINS.marginLeft + inset, width - MARGINS.marginRight - inset],
  };
}

/** The swept values themselves, as many as have room. */
function ticksOf(axis: Axis, width: number): ScaleOptions {
  const toX = scale({ x: xScale(axis, width) });
  const room =
    axis.type === 'ordinal' ? Math.max(60, (width - MARGINS.marginLeft) / axis.places.length - TICK_GAP) : 99;
  const ticks = new Map<number, string>();
  let free = -Infinity;
  axis.places.forEach((place, at) => {
    const label = fitted(axis.labels[at].replace(/^.*[\\/]/, ''), room);
    const [x, half] = [toX.apply(place), textWidth(label) / 2];
    if (x - half < free) return;
    ticks.set(place, label);
    free = x + half + TICK_GAP;
  });
  return { ticks: [...ticks.keys()], tickFormat: (place: number) => ticks.get(place) };
}

function stripOptions({ axis, slice }: View, aspect: Aspect, width: number): PlotOptions {
  const toX = scale({ x: xScale(axis, width) });
  const { places } = axis;
  const edgeBefore = (at: number): number => {
    if (at === 0 || at === places.length) return at === 0 ? MARGINS.marginLeft : width - MARGINS.marginRight;
    return toX.apply(halfway(axis, places[at - 1], places[at]));
  };
  const stretches = stretchesOf(slice, aspect);
  const choices = [...new Set(stretches.map(({ choice }) => choice))];
  const colourOf = actionColours(choices.keys());
  const bands = stretches.map(({ choice, points }) => {
    const [x1, x2] = [edgeBefore(places.indexOf(points[0].x)), edgeBefore(places.indexOf(points.at(-1)!.x) + 1)];
    const fill = colourOf(choices.indexOf(choice));
    return { x1, x2, x: (x1 + x2) / 2, choice, fill, label: fitted(choice, x2 - x1 - 4) };
  });
  return {
    ...MARGINS,
    height: STRIP_HEIGHT,
    marginTop: 0,
    marginBottom: 0,
    x: { type: 'identity', axis: null },
    color: { type: 'identity' },
    marks: [
      rect(bands, { x1: 'x1', x2: 'x2', fill: 'fill', fillOpacity: 0.28, inset: 0.5, rx: 3, title: 'choice' }),
      text(bands, { x: 'x', text: 'label', frameAnchor: 'middle', title: 'choice' }),
    ],
  };
}

export function Strip({ view, aspect }: { view: View; aspect: Aspect }): VNode {
  return (
    <figure>
      <figcaption>{aspect.title}</figcaption>
      <Chart label={aspect.title} inputs={[view]} options={(width) => stripOptions(view, aspect, width)} />
    </figure>
  );
}

function panelOptions(view: View, figure: Curve, isLowest: boolean, width: number): PlotOptions {
  const { axis, slice, slices, aspects } = view;
  // A point without the figure breaks the line.
  const curveOf = ({ points }: Slice) => points.map(({ x, row }) => ({ x, y: figure.valueIn(row) ?? NaN, row }));
  const own = curveOf(slice);
  const ranges = own.flatMap(({ x, row }) => {
    const range = figure.rangeIn?.(row);
    return range ? { x, low: range[0], high: range[1] } : [];
  });
  const ys = [
    ...slices.flatMap(curveOf).map(({ y }) => y),
    ...ranges.flatMap(({ low, high }) => [low, high]),
    ...(figure.isAmount ? [0] : []),
  ].filter(Number.isFinite);
  const [least, most] = [Math.min(...ys), Math.max(...ys)];
  const isFlat = most - least <= 1e-9 * Math.max(1, Math.abs(most));
  const stroke = 'var(--colour-0)';
  const changes: Markish[] = aspects.map((aspect, at) =>
    ruleX(changesOf(axis, slice, aspect), { x: 'x', title: 'text', className: 'change', ...CHANGE_LOOKS[at] }),
  );
  const marginBottom = isLowest ? 38 : 4;
  const label = axis.dimension.label + (axis.type === 'log' ? ' (logarithmic)' : '');
  const titleOf = ({ x, y }: { x: number; y: number }): string =>
    `${axis.dimension.label} ${axis.labels[axis.places.indexOf(x)]}: ${numberText(y)}`;
  return {
    ...MARGINS,
    marginTop: 6,
    marginBottom,
    height: 6 + PLOT_HEIGHT + marginBottom,
    x: {
      ...xScale(axis, width),
      ...(isLowest ? { ...ticksOf(axis, width), label, labelAnchor: 'center', labelArrow: 'none' } : { axis: null }),
    },
    y: {
      domain: isFlat ? [figure.isAmount ? least : least - 1, least + 1] : [least, most],
      nice: 3,
      ticks: 3,
      insetBottom: 6,
      label: null,
      tickFormat: (value: number) => numberText(value),
    },
    marks: [
      gridY({ ticks: 3 }),
      slices.map((other) => (other === slice ? [] : line(curveOf(other), { x: 'x', y: 'y', strokeOpacity: 0.22 }))),
      changes,
      line(own, { x: 'x', y: 'y', stroke }),
      ruleX(ranges, { x: 'x', y1: 'low', y2: 'high', stroke, strokeWidth: 1.5 }),
      dot(own, { x: 'x', y: 'y', r: own.length < MANY_POINTS ? 3.5 : 2, fill: stroke, title: titleOf }),
    ],
  };
}

export function Panel({ view, figure, isLowest }: { view: View; figure: Curve; isLowest: boolean }): VNode {
  const options = (width: number): PlotOptions => panelOptions(view, figure, isLowest, width);
  return (
    <figure>
      <figcaption>{figure.title}</figcaption>
      <Chart label={figure.title} inputs={[view, isLowest]} options={options} />
    </figure>
  );
}
