import {
  dot,
  gridY,
  line,
  type Markish,
  type PlotOptions,
  type RenderFunction,
  ruleX,
  ruleY,
} from '@observablehq/plot';
import type { VNode } from 'preact';
import { countText, numberText } from '../../../present/numbers.ts';
import { COST_AXES, type CostAxis, type CostPoint, type LossKind, placedPoints } from '../../views/trade-offs.ts';
import { Chart } from '../chart.tsx';
import { onEnterOrSpace } from '../controls.tsx';

const HEIGHT = 190;
const MARK_SIZE = 12;
const DECLARED_SYMBOLS = ['diamond', 'triangle', 'star', 'cross', 'wye'] as const;
const DECLARED_COLOURS = [2, 3, 5, 6];
const SERIES_NAMES = { ours: "Ours (the search's)", kl: "KL's choice" };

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

export function Legend({ points }: { points: readonly CostPoint[] }): VNode {
  const nameOf = ({ series, name }: CostPoint): string =>
    series === 'ours' || series === 'kl' ? SERIES_NAMES[series] : name;
  const samples = new Map(points.map((point) => [`${point.series} ${point.name}`, point]));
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

function optionsOf(props: Props, width: number): PlotOptions {
  const { kind, axis, points } = props;
  const placed = placedPoints(points, axis, kind, { x: MARK_SIZE / (width - 90), y: MARK_SIZE / (HEIGHT - 60) });
  const curve = (series: CostPoint['series']): Markish => {
    const own = placed.filter(({ point }) => point.series === series);
    own.sort((a, b) => a.point.costs.constraints! - b.point.costs.constraints!);
    const strokeDasharray = series === 'kl' ? '5 3' : undefined;
    return own.length > 1
      ? line(own, { x: 'x', y: 'y', stroke: lookOf(own[0].point, points).fill, strokeDasharray })
      : [];
  };
  const marks = placed.flatMap((one) => {
    const { fill, symbol } = lookOf(one.point, points);
    const [dx, interval] = [one.shift * MARK_SIZE, one.point.losses[kind]!.interval];
    return [
      interval && ruleX([one], { x: 'x', y1: interval[0], y2: interval[1], dx, stroke: fill, strokeWidth: 1.5 }),
      dot([one], { x: 'x', y: 'y', dx, r: 5, fill, symbol, render: interactive(props, one.point) }),
    ];
  });
  const ys = placed.flatMap(({ y, point }) => point.losses[kind]!.interval ?? y);
  const [least, most] = [Math.min(0, ...ys), Math.max(0, ...ys)];
  const xs = [...new Set(placed.map(({ x }) => x))];
  const inset = MARK_SIZE * (1 + Math.max(...placed.map(({ shift }) => shift)));
  const isNarrowRange = Math.max(...xs) - Math.min(...xs) <= 4;
  return {
    height: HEIGHT,
    marginTop: 12,
    marginRight: 8,
    marginBottom: 38,
    marginLeft: 44,
    x: {
      type: 'linear',
      label: COST_AXES[axis],
      labelAnchor: 'center',
      labelArrow: 'none',
      inset: Math.min(inset, width / 4),
      ticks: isNarrowRange ? xs : width / 70,
      tickFormat: countText,
    },
    y: {
      type: 'linear',
      label: null,
      domain: [least, most - least < 1e-9 ? 1 : most],
      insetBottom: 10,
      nice: true,
      ticks: 4,
      tickFormat: (value: number) => numberText(value, 3),
    },
    marks: [gridY({ ticks: 4 }), ruleY([0], { strokeOpacity: 0.4 }), curve('kl'), curve('ours'), ...marks],
  };
}

export function LossChart(props: Props): VNode {
  const { title, kind, axis, points } = props;
  const isEmpty = placedPoints(points, axis, kind, { x: 0, y: 0 }).length === 0;
  const hasIntervals = points.some(({ losses }) => losses[kind]?.interval);
  return (
    <figure>
      <figcaption>
        {title}
        {hasIntervals && <span class="muted">, 95 % intervals</span>}
      </figcaption>
      {isEmpty ? (
        <p class="notice">No scheme has this figure so far.</p>
      ) : (
        <Chart label={title} inputs={[points, axis]} options={(width) => optionsOf(props, width)} />
      )}
    </figure>
  );
}
