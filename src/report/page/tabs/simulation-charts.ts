import { areaY, barX, dot, gridY, line, type PlotOptions, rectY, ruleY } from '@observablehq/plot';
import { familyText } from '../../../present/families.ts';
import { numberText } from '../../../present/numbers.ts';
import { excerpt } from '../../../support/words.ts';
import { bandOf, histogramOf, plottedSteps, type StoryRow } from '../../views/run-summaries.ts';
import type { Path } from '../../views/runs.ts';
import { textWidth } from '../controls.tsx';

/** Of the chosen agent, and of the reference agent. */
export const AGENT_COLOURS = ['var(--colour-0)', 'var(--colour-1)'];
export const RUNS_DRAWN = 20;

const FRAME = { marginLeft: 76, marginRight: 24, marginBottom: 44 };
const AXIS = { labelAnchor: 'center', labelArrow: 'none' } as const;
/** In heights of the band. A run that strays further leaves the plot, or it would flatten all the others. */
const ROOM_FOR_OUTLIERS = 1.5;
const ROW_HEIGHT = 20;
const TICK_SPACING = 80;

const numbers = { ...AXIS, nice: true, tickFormat: (value: number) => numberText(value, 4) };

function stepAxis(label: string, first: number, last: number, width: number): PlotOptions['x'] {
  const ticks = Math.max(1, Math.min(last - first, Math.floor(width / TICK_SPACING)));
  return {
    ...AXIS,
    label,
    labelOffset: 34,
    ticks,
    tickFormat: (step: number) => (Number.isInteger(step) ? `${step}` : ''),
  };
}

function extentOf(figures: readonly number[]): [number, number] {
  return [Math.min(...figures), Math.max(...figures)];
}

export function trajectoryChart(agents: readonly (readonly Path[])[], noun: string, width: number): PlotOptions {
  const [own] = agents;
  const last = own[0].length - 1;
  const bands = agents.map(bandOf);
  const points = own
    .slice(0, RUNS_DRAWN)
    .flatMap((path, run) => plottedSteps(last).map((step) => ({ run, step, sum: path[step] })));
  const [low, high] = extentOf(bands.flat().flatMap((at) => [at.low, at.mean, at.high]));
  const [lowest, highest] = extentOf(points.map(({ sum }) => sum));
  const room = ROOM_FOR_OUTLIERS * (high - low) || Infinity;
  const [least, most] = [Math.max(low - room, Math.min(low, lowest)), Math.min(high + room, Math.max(high, highest))];
  return {
    ...FRAME,
    height: 240,
    x: stepAxis('Steps taken', 0, last, width),
    y: { ...numbers, domain: [least, most], label: `${noun} so far`, ticks: 5 },
    marks: [
      gridY({ ticks: 5 }),
      areaY(bands[0], { x: 'step', y1: 'low', y2: 'high', fill: AGENT_COLOURS[0], fillOpacity: 0.14 }),
      line(points, {
        x: 'step',
        y: 'sum',
        z: 'run',
        clip: true,
        stroke: AGENT_COLOURS[0],
        strokeWidth: 1,
        strokeOpacity: 0.35,
      }),
      bands.map((band, agent) =>
        line(band, {
          x: 'step',
          y: 'mean',
          stroke: AGENT_COLOURS[agent],
          strokeWidth: 2.5,
          strokeDasharray: agent === 0 ? undefined : '5 6',
        }),
      ),
    ],
  };
}

export function histogramChart(agents: readonly (readonly Path[])[], noun: string, width: number): PlotOptions {
  const bars = histogramOf(agents);
  return {
    ...FRAME,
    height: 180,
    x: { ...numbers, label: noun, labelOffset: 34, ticks: width / TICK_SPACING - 1 },
    y: {
      ...AXIS,
      label: 'Share of runs',
      nice: true,
      ticks: 4,
      tickFormat: (share: number) => `${numberText(100 * share, 3)} %`,
    },
    marks: [
      gridY({ ticks: 4 }),
      ruleY([0], { strokeOpacity: 0.4 }),
      // The inset keeps the bar of a rare return high enough to see.
      AGENT_COLOURS.map((fill, own) =>
        rectY(
          bars.filter(({ agent }) => agent === own),
          { x1: 'from', x2: 'to', y: 'share', fill, insetTop: -2 },
        ),
      ),
    ],
  };
}

/** `actions` has the name of each step's action. The members of a family share a row. */
export function storyChart(actions: readonly string[], rows: readonly StoryRow[], width: number): PlotOptions {
  const families = [...new Set(actions.map(familyText))];
  const taken = actions.map((name, step) => ({ row: families.indexOf(familyText(name)), step: step + 1, name }));
  const labels = [...families, ...rows.map(({ label }) => label)].map(excerpt);
  const marginLeft = Math.max(...labels.map(textWidth)) + 12;
  const cells = rows.flatMap(({ believed, held }, row) =>
    believed.map((probability, step) => ({
      row: families.length + row,
      step: step + 1,
      probability,
      isHeld: held[step],
    })),
  );
  const span = {
    x1: ({ step }: { step: number }) => step - 0.5,
    x2: ({ step }: { step: number }) => step + 0.5,
    y: 'row',
    inset: 0.5,
  };
  return {
    ...FRAME,
    marginLeft,
    marginTop: 4,
    height: ROW_HEIGHT * labels.length + FRAME.marginBottom + 4,
    x: stepAxis('Step', 1, actions.length, width - marginLeft),
    y: { type: 'band', domain: [...labels.keys()], label: null, tickSize: 0, tickFormat: (row: number) => labels[row] },
    opacity: { domain: [0, 1], range: [0.05, 0.75] },
    marks: [
      barX(taken, { ...span, fill: AGENT_COLOURS[0], title: 'name' }),
      barX(cells, { ...span, fill: 'var(--muted)', fillOpacity: 'probability' }),
      dot(
        cells.filter(({ isHeld }) => isHeld),
        { x: 'step', y: 'row', r: 2.5, fill: 'var(--text)', stroke: 'var(--background)', strokeWidth: 1 },
      ),
    ],
  };
}
