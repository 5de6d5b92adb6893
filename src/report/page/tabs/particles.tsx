import { dot, gridY, line, type PlotOptions, ruleX, ruleY } from '@observablehq/plot';
import type { VNode } from 'preact';
import { policyOf } from '../../../analysis/policy.ts';
import type { Solution } from '../../../analysis/result.ts';
import type { Model } from '../../../model/model.ts';
import type { MeasuredLoss } from '../../../evaluate/measurements.ts';
import { oncePer } from '../../../support/memo.ts';
import { meanText, numberText } from '../../../present/numbers.ts';
import { PARTICLE_COUNTS, ParticleSampler } from '../../views/particle-losses.ts';
import { Chart } from '../chart.tsx';
import type { SolvedScene } from '../context.ts';
import { Explained } from '../glossary.tsx';
import { useSampling } from '../sampling.ts';

const samplerOf = oncePer((model: Model) =>
  oncePer((solution: Solution) => new ParticleSampler(policyOf(model, { solution, found: null })!)),
);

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
  const sampler = samplerOf(model)(report.solution!);
  const { slices, failure } = useSampling(sampler);
  if (failure !== null) return <p class="notice">{`Particle filters could not be measured. ${failure}`}</p>;
  const losses = sampler.results();
  const pending = sampler.isDone ? 'too slow to measure here' : 'being measured';
  return (
    <section aria-busy={!sampler.isDone}>
      <h2>What a particle filter loses against the exact agent</h2>
      {losses.some(Boolean) && (
        <Chart label="Measured loss by particles" inputs={[sampler, slices]} options={() => optionsOf(losses)} />
      )}
      <table>
        <thead>
          <tr>
            <th class="number">Particles</th>
            <th class="number">Runs</th>
            <th>
              <Explained text="Measured loss (95 % interval)" />
            </th>
          </tr>
        </thead>
        <tbody>
          {losses.map((own, at) => (
            <tr>
              <td class="number">{PARTICLE_COUNTS[at]}</td>
              <td class="number">{own?.runs}</td>
              <td>{own ? meanText(own.loss, own.interval, 3) : pending}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p class="muted caption">
        These are a few quick runs, made in this page, and they can miss a rare loss. <code>fpomdp simulate</code> makes
        more, and allows for that.
      </p>
    </section>
  );
}
