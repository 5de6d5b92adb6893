import { dot, gridY, line, type PlotOptions, ruleX, ruleY } from '@observablehq/plot';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Solution } from '../../../analysis/result.ts';
import type { MeasuredLoss } from '../../../monitor/measurements.ts';
import { oncePer } from '../../../support/memo.ts';
import { lossText } from '../../../present/judgement.ts';
import { countOf, numberText } from '../../../present/numbers.ts';
import { deadlineIn } from '../../../support/deadline.ts';
import { PARTICLE_COUNTS, particleLoss } from '../../views/particle-losses.ts';
import { Chart } from '../chart.tsx';
import type { SolvedScene } from '../context.ts';

/** The page does not answer while it measures, so each measurement is short, and a pause follows it. */
const MEASURING_SECONDS = 0.4;
const PAUSE_MS = 60;

const lossesOf = oncePer<Solution, (MeasuredLoss | null)[]>(() => []);

function optionsOf(losses: readonly (MeasuredLoss | null)[]): PlotOptions {
  const points = losses.flatMap((own, at) =>
    own === null ? [] : { x: PARTICLE_COUNTS[at], y: own.loss, low: own.interval[0], high: own.interval[1] },
  );
  const stroke = 'var(--colour-0)';
  return {
    height: 220,
    marginLeft: 56,
    marginBottom: 44,
    x: {
      type: 'point',
      domain: PARTICLE_COUNTS,
      tickFormat: (count: number) => `${count}`,
      label: 'Particles',
      labelOffset: 34,
      labelAnchor: 'center',
      labelArrow: 'none',
    },
    y: {
      label: 'Measured loss',
      labelAnchor: 'center',
      labelArrow: 'none',
      nice: true,
      ticks: 5,
      tickFormat: (value: number) => numberText(value, 3),
    },
    marks: [
      gridY({ ticks: 5 }),
      ruleY([0], { strokeOpacity: 0.4 }),
      line(points, { x: 'x', y: 'y', stroke }),
      ruleX(points, { x: 'x', y1: 'low', y2: 'high', stroke, strokeWidth: 1.5 }),
      dot(points, { x: 'x', y: 'y', r: 5, fill: stroke }),
    ],
  };
}

/** The loss of particle filters of a few sizes, which the page measures itself. */
export function ParticleLosses({ model, report }: SolvedScene): VNode {
  const solution = report.solution!;
  const losses = lossesOf(solution);
  const [, setMeasured] = useState(0);
  const count = PARTICLE_COUNTS.at(losses.length);
  useEffect(() => {
    const measure = (): void =>
      setMeasured(losses.push(particleLoss(model, solution, count!, deadlineIn(MEASURING_SECONDS))));
    const timer = count === undefined ? undefined : setTimeout(measure, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [solution, count]);
  return (
    <section aria-busy={count !== undefined}>
      <h2>What a particle filter loses against the exact agent</h2>
      {losses.some(Boolean) && (
        <Chart label="Measured loss by particles" inputs={[solution, count]} options={() => optionsOf(losses)} />
      )}
      <table>
        <tbody>
          {PARTICLE_COUNTS.map((own, at) => (
            <tr>
              <td class="number">{countOf(own, 'particle')}</td>
              <td>
                {at >= losses.length
                  ? 'being measured'
                  : losses[at]
                    ? lossText(losses[at])
                    : 'too slow to measure here'}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <p class="muted caption">
        These are a few quick runs, made in this page. <code>fpomdp simulate</code> gives narrower intervals.
      </p>
    </section>
  );
}
