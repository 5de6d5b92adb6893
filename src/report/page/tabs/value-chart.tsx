import { dot, gridY, link, type PlotOptions, rectX, ruleX, text } from '@observablehq/plot';
import type { VNode } from 'preact';
import type { Model } from '../../../model/model.ts';
import type { VectorSet } from '../../../model/value-function.ts';
import { actionText } from '../../../present/conditions.ts';
import { runsOf } from '../../../present/lists.ts';
import { numberText } from '../../../present/numbers.ts';
import { signOf } from '../../../present/solution.ts';
import { type End, type Segment, valueAlong } from '../../views/value-line.ts';
import { Chart } from '../chart.tsx';
import { textWidth } from '../controls.tsx';

const MARGINS = { marginTop: 46, marginRight: 14, marginBottom: 38, marginLeft: 60 };
const BAND_HEIGHT = 18;
/** Of the vectors that are nowhere the best, those that come closest are drawn. */
const MAX_FAINT_LINES = 60;

interface Props {
  readonly model: Model;
  /** Of the upright axis. */
  readonly title: string;
  readonly set: VectorSet;
  readonly from: End;
  readonly to: End;
  readonly segments: readonly Segment[];
  /** The place on the line that is being read, from 0 to 1. */
  readonly share: number;
  readonly colourOf: (action: number) => string;
  readonly onShare: (share: number) => void;
}

/** Neighbouring segments with one action, joined. */
function actionRuns(
  { vectors }: VectorSet,
  segments: readonly Segment[],
): { action: number; from: number; to: number }[] {
  const runs = runsOf(segments, ({ vector }, before) => vectors[vector].action === vectors[before.vector].action);
  return runs.map((run) => ({ action: vectors[run[0].vector].action, from: run[0].from, to: run.at(-1)!.to }));
}

function optionsOf({ model, title, set, from, to, segments, share, colourOf }: Props, width: number): PlotOptions {
  const sign = signOf(model);
  const at = (vector: number, place: number): number => sign * valueAlong(from, to, vector, place);
  const heights = segments.flatMap((own) => [at(own.vector, own.from), at(own.vector, own.to)]);
  const [least, most] = [Math.min(...heights), Math.max(...heights)];
  const span = most - least > 1e-9 * Math.abs(most) ? most - least : Math.abs(most) / 10 || 1;
  // More room on the side where the other vectors lie.
  const domain = [least - span * (sign > 0 ? 0.5 : 0.08), most + span * (sign > 0 ? 0.08 : 0.5)];
  const closest = [...set.vectors.keys()].sort((a, b) => sign * (at(b, 0.5) - at(a, 0.5))).slice(0, MAX_FAINT_LINES);
  const faint = [...new Set([...segments.map(({ vector }) => vector), ...closest])];
  const stroke = (vector: number): string => colourOf(set.vectors[vector].action);
  const runs = actionRuns(set, segments);
  const inner = width - MARGINS.marginLeft - MARGINS.marginRight;
  const named = runs.filter((run) => textWidth(actionText(model, run.action)) + 6 < inner * (run.to - run.from));
  const reading = at(segments.find((own) => share <= own.to)!.vector, share);
  const height = 320;
  return {
    ...MARGINS,
    height,
    x: {
      domain: [0, 1],
      label: 'Weight of belief B',
      labelAnchor: 'center',
      labelArrow: 'none',
      ticks: [0, 0.25, 0.5, 0.75, 1],
      tickFormat: (place: number) => (place === 0 ? 'A' : place === 1 ? 'B' : `${place}`),
    },
    y: {
      domain,
      label: title,
      labelAnchor: 'center',
      labelArrow: 'none',
      ticks: 6,
      tickFormat: (value: number) => numberText(value),
    },
    color: { type: 'identity' },
    marks: [
      gridY({ ticks: 6 }),
      rectX(runs, {
        x1: 'from',
        x2: 'to',
        fill: ({ action }) => colourOf(action),
        insetTop: -BAND_HEIGHT,
        insetBottom: height - MARGINS.marginTop - MARGINS.marginBottom + BAND_HEIGHT - 7,
        title: ({ action }) => actionText(model, action),
      }),
      text(named, {
        x: (run) => (run.from + run.to) / 2,
        text: ({ action }) => actionText(model, action),
        frameAnchor: 'top',
        dy: -BAND_HEIGHT - 17,
        fontSize: 12,
      }),
      link(faint, {
        x1: 0,
        x2: 1,
        y1: (own) => at(own, 0),
        y2: (own) => at(own, 1),
        stroke,
        strokeOpacity: 0.35,
        strokeWidth: 1,
        clip: true,
      }),
      link(segments, {
        x1: 'from',
        x2: 'to',
        y1: (own) => at(own.vector, own.from),
        y2: (own) => at(own.vector, own.to),
        stroke: ({ vector }) => stroke(vector),
        strokeWidth: 3.5,
        strokeLinecap: 'round',
      }),
      ruleX([share], { strokeDasharray: '3 3', strokeOpacity: 0.7 }),
      dot([[share, reading]], { r: 4.5, fill: 'var(--background)', stroke: 'currentColor' }),
    ],
  };
}

export function ValueChart(props: Props): VNode {
  const onPointer = ({ currentTarget, clientX, buttons }: PointerEvent): void => {
    const { left, width } = (currentTarget as Element).getBoundingClientRect();
    const share = (clientX - left - MARGINS.marginLeft) / (width - MARGINS.marginLeft - MARGINS.marginRight);
    if (buttons === 1) props.onShare(Math.min(1, Math.max(0, share)));
  };
  return (
    <div class="value-chart" onPointerDown={onPointer} onPointerMove={onPointer}>
      <Chart
        label="The value function from belief A to belief B"
        inputs={[props.segments, props.share]}
        options={(width) => optionsOf(props, width)}
      />
    </div>
  );
}
