import {
  dot,
  gridY,
  line,
  type Markish,
  type PlotOptions,
  type RenderFunction,
  type ScaleOptions,
  scale,
  ruleX,
  ruleY,
} from '@observablehq/plot';
import type { VNode } from 'preact';
import { numberText } from '../../../present/numbers.ts';
import { countText } from '../../../support/words.ts';
import { COST_AXES, type CostAxis, type CostPoint, type LossKind, plottedPoints } from '../../views/trade-offs.ts';
import { sidewaysShifts } from '../../views/dodge.ts';
import { Chart } from '../chart.tsx';
import { onEnterOrSpace } from '../controls.tsx';

const PLOT_HEIGHT = 104;
const MARGINS = { marginTop: 10, marginRight: 8, marginLeft: 48 };
/** Costs that differ by more than this factor get a logarithmic axis. */
const MAX_LINEAR_RATIO = 30;
const MARK_SIZE = 12;
const DECLARED_SYMBOLS = ['diamond', 'triangle', 'star', 'cross', 'wye'] as const;
const DECLARED_COLOURS = [2, 3, 5, 6];
const SERIES_NAMES = { ours: "The search's choice", kl: "KL's choice" };

export interface PointAction {
  readonly verb: string;
  readonly run: () => void;
}

/** Series differ in shape as well as in colour. */
function lookOf(point: CostPoint, points: readonly CostPoint[]): { fill: string; symbol: string } {
  if (point.series === 'ours') return { fill: 'var(--colour-0)', symbol: 'circle' };
  if (point.series === 'kl') return { fill: 'var(--colour-1)', symbol: 'square' };
  const at = points.filter(({ series }) => series === 'declared').indexOf(point);
  return {
    fill: `var(--colour-${DECLARED_COLOURS[at % DECLARED_COLOURS.length]})`,
    symbol: DECLARED_SYMBOLS[at % DECLARED_SYMBOLS.length],
  };
}

export function Legend({ points, axis }: { points: readonly CostPoint[]; axis: CostAxis }): VNode {
  const nameOf = ({ series, name }: CostPoint): string =>
    series === 'ours' || series === 'kl' ? SERIES_NAMES[series] : name;
  const samples = new Map(
    points.filter(({ costs }) => costs[axis] !== null).map((point) => [`${point.series} ${point.name}`, point]),
  );
  return (
    <ul class="legend" aria-label="Legend">
      {[...samples].map(([key, point]) => (
        <li key={key}>
          <Chart
            label="Symbol"
            inputs={[point]}
            options={() => ({
              height: 16,
              margin: 0,
              marks: [dot([0], { frameAnchor: 'middle', x: null, y: null, r: 4.5, ...lookOf(point, points) })],
            })}
          />
          {nameOf(point)}
        </li>
      ))}
    </ul>
  );
}

interface Props {
  readonly title: string;
  readonly kind: LossKind;
  readonly axis: CostAxis;
  readonly points: readonly CostPoint[];
  /** The panels share the cost axis, and the lowest names it. */
  readonly isLowest: boolean;
  readonly actionOf: (point: CostPoint) => PointAction | null;
  /** Hears about the point under the pointer or the focus, and '' when there is none. */
  readonly onPoint: (description: string) => void;
}

function interactive({ title, kind, axis, points, actionOf, onPoint }: Props, point: CostPoint): RenderFunction {
  const cost = `${COST_AXES[axis].toLowerCase()} ${countText(point.costs[axis]!)}`;
  const description = `${point.name}, ${cost}: ${title.toLowerCase()} ${point.losses[kind]!.text}. Scheme ${point.scheme}`;
  const action = actionOf(point);
  return (index, scales, values, dimensions, context, next) => {
    const mark = next!(index, scales, values, dimensions, context)!;
    const attributes = {
      id: `point-${kind}-${points.indexOf(point)}`,
      class: 'point',
      role: action === null ? 'img' : 'button',
      tabindex: '0',
      'aria-label': action === null ? description : `${action.verb}: ${description}`,
    };
    for (const [name, value] of Object.entries(attributes)) mark.setAttribute(name, value);
    for (const event of ['pointerenter', 'focus']) mark.addEventListener(event, () => onPoint(description));
    for (const event of ['pointerleave', 'blur']) mark.addEventListener(event, () => onPoint(''));
    if (action !== null) {
      mark.addEventListener('click', action.run);
      mark.addEventListener('keydown', onEnterOrSpace(action.run));
    }
    return mark;
  };
}

function costScale({ axis, points }: Props, width: number): ScaleOptions {
  const costs = [...new Set(points.flatMap(({ series, costs }) => (series === 'rival' ? [] : (costs[axis] ?? []))))];
  const [least, most] = [Math.min(...costs), Math.max(...costs)];
  const isLinear = most <= MAX_LINEAR_RATIO * least;
  return {
    type: isLinear ? 'linear' : 'log',
    domain: [least, most],
    range: [MARGINS.marginLeft + 3 * MARK_SIZE, width - MARGINS.marginRight - 3 * MARK_SIZE],
    ticks: most - least <= width / 70 ? costs : width / 80,
    tickFormat: countText,
  };
}

function optionsOf(props: Props, width: number): PlotOptions {
  const { kind, axis, points, isLowest } = props;
  const plotted = plottedPoints(points, axis, kind);
  const ys = plotted.flatMap(({ y, point }) => point.losses[kind]!.interval ?? y);
  const [least, most] = [Math.min(0, ...ys), Math.max(0, ...ys)];
  const x = costScale(props, width);
  const y: ScaleOptions = {
    type: 'linear',
    // An interval that dips just below 0 fits in the margin.
    domain: [least > -most / 12 ? 0 : least, most - least < 1e-9 ? 1 : most],
    range: [MARGINS.marginTop + PLOT_HEIGHT - 10, MARGINS.marginTop],
    nice: 3,
    ticks: 3,
    tickFormat: (value: number) => numberText(value, 3),
  };
  const [toX, toY] = [scale({ x }), scale({ y })];
  const pixels = plotted.map((one) => ({ x: toX.apply(one.x), y: toY.apply(one.y) }));
  const shifts = sidewaysShifts(pixels, MARK_SIZE);
  const curve = (series: CostPoint['series']): Markish => {
    const own = plotted.filter(({ point }) => point.series === series);
    const strokeDasharray = series === 'kl' ? '5 3' : undefined;
    return own.length > 1
      ? line(own, { x: 'x', y: 'y', stroke: lookOf(own[0].point, points).fill, strokeDasharray })
      : [];
  };
  const intervals = plotted.map((one, at) => {
    const [interval, stroke] = [one.point.losses[kind]!.interval, lookOf(one.point, points).fill];
    return (
      interval && ruleX([one], { x: 'x', y1: interval[0], y2: interval[1], dx: shifts[at], stroke, strokeWidth: 1.5 })
    );
  });
  const dots = plotted.map((one, at) =>
    dot([one], {
      x: 'x',
      y: 'y',
      dx: shifts[at],
      r: 5,
      ...lookOf(one.point, points),
      render: interactive(props, one.point),
    }),
  );
  const marginBottom = isLowest ? 38 : 22;
  const name = COST_AXES[axis] + (x.type === 'log' ? ' (logarithmic)' : '');
  return {
    ...MARGINS,
    marginBottom,
    height: MARGINS.marginTop + PLOT_HEIGHT + marginBottom,
    x: { ...x, label: isLowest ? name : null, labelAnchor: 'center', labelArrow: 'none' },
    y: { ...y, label: null },
    marks: [gridY({ ticks: 3 }), ruleY([0], { strokeOpacity: 0.4 }), curve('kl'), curve('ours'), intervals, dots],
  };
}

export function LossChart(props: Props): VNode {
  const { title, kind, axis, points, isLowest } = props;
  return (
    <figure>
      <figcaption>
        {title}
        {points.some(({ losses }) => losses[kind]?.interval) && <span class="muted">, with 95 % intervals</span>}
      </figcaption>
      <Chart label={title} inputs={[points, axis, isLowest]} options={(width) => optionsOf(props, width)} />
    </figure>
  );
}
