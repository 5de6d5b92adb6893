import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { PROJECTED } from '../../../agent/monitor.ts';
import { RUNS_FOR_INTERVAL } from '../../../evaluate/measurements.ts';
import { isReference } from '../../../evaluate/reference-monitor.ts';
import type { ValueFunction } from '../../../model/value-function.ts';
import { actionText } from '../../../present/conditions.ts';
import { isOwnReference, measuredClause } from '../../../present/judgement.ts';
import { numberText } from '../../../present/numbers.ts';
import { counted } from '../../../support/words.ts';
import { runAt, spreadOf, storyOf } from '../../views/run-summaries.ts';
import { type Path, RunSampler } from '../../views/runs.ts';
import { referenceWord } from '../../views/stepper.ts';
import { Chart } from '../chart.tsx';
import { type SolvedScene, usePick } from '../context.ts';
import { Select, Swatch } from '../controls.tsx';
import { useSampling } from '../sampling.ts';
import { useRunSetting } from './run-setting.tsx';
import { AGENT_COLOURS, histogramChart, RUNS_DRAWN, storyChart, trajectoryChart } from './simulation-charts.ts';

/** `share` is the quantile among rewards. */
const STORIES = [
  { key: 'median', label: 'The median run', share: 0.5 },
  { key: 'worst', label: 'The worst run', share: 0 },
  { key: 'best', label: 'The best run', share: 1 },
];

function AgentLegend({ names }: { names: readonly string[] }): VNode {
  return (
    <ul class="legend">
      {names.map((name, agent) => (
        <li>
          <Swatch colour={AGENT_COLOURS[agent]} />
          {name}
        </li>
      ))}
    </ul>
  );
}

function SpreadTable({ agents, names }: { agents: readonly (readonly Path[])[]; names: readonly string[] }): VNode {
  return (
    <table aria-label="The spread of the runs">
      <thead>
        <tr>
          <th>Agent</th>
          {['Mean (95 % interval)', 'Least', '5 %', 'Median', '95 %', 'Most'].map((title) => (
            <th class="number">{title}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {agents.map((paths, agent) => {
          const { mean, quantiles } = spreadOf(paths);
          const interval = `(${numberText(mean.low, 4)} to ${numberText(mean.high, 4)})`;
          // Runs that all agree say nothing of how far off another could be.
          const hasInterval = paths.length >= RUNS_FOR_INTERVAL && mean.low < mean.high;
          return (
            <tr>
              <th scope="row">{names[agent]}</th>
              <td class="number">
                {numberText(mean.mean, 4)} {hasInterval && <span class="muted">{interval}</span>}
              </td>
              {quantiles.map((value) => (
                <td class="number">{numberText(value, 3)}</td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

function Story({
  sampler,
  valueFunction,
  noun,
}: {
  sampler: RunSampler;
  valueFunction: ValueFunction;
  noun: string;
}): VNode {
  const { model, paths, steps } = sampler;
  const [choice, choose] = usePick('story', STORIES);
  const number = runAt(paths, model.objective === 'cost' ? 1 - choice.share : choice.share);
  const { actions, rows } = useMemo(() => storyOf(sampler, valueFunction, number), [sampler, number]);
  const names = actions.map((action) => actionText(model, action));
  return (
    <section>
      <h2>What the agent did and believed in one run</h2>
      <div class="controls">
        <Select label="Run" options={STORIES} value={choice} onChange={choose} />
        <span>{`${noun} ${numberText(paths[number][steps], 4)}`}</span>
      </div>
      <Chart label="One run" inputs={[rows]} options={(width) => storyChart(names, rows, width)} />
      <p class="muted caption">
        Blue cells are the actions taken. The stronger a grey cell, the more the agent believed it at that step. A dot
        marks what was true.
        {actions.length < steps && ` These are the first ${actions.length} steps.`}
      </p>
    </section>
  );
}

export function SimulationTab(scene: SolvedScene): VNode {
  const { agent, policy, outset, isOwnStart, reference: best, controls } = useRunSetting(scene);
  // A second run of the very same approximate agent would pass for a comparison.
  const isSelf =
    best?.kind === 'projected' && !best.isExact && agent.monitor === PROJECTED && isReference(policy, best);
  const reference = isSelf ? null : best;
  const { model, valueFunction } = policy;
  const sampler = useMemo(
    () => new RunSampler(policy, agent.monitor, outset, reference),
    [policy, agent.monitor, outset, reference],
  );
  const { failure, resume } = useSampling(sampler);
  const { paths, referencePaths, steps, isCut, isDone } = sampler;
  // Drawing takes time from sampling, so the plots wait until the runs have doubled.
  const count = isDone || paths.length === 0 ? paths.length : 2 ** Math.floor(Math.log2(paths.length));
  const agents = useMemo(
    () => [paths, ...(referencePaths === null ? [] : [referencePaths])].map((own) => own.slice(0, count)),
    [sampler, count],
  );
  const other = reference && `The ${referenceWord(reference)} agent`;
  const names = [agent.label, other!].slice(0, agents.length);
  const noun = model.objective === 'cost' ? 'Cost' : 'Return';
  const sum = `the ${model.discount < 1 ? 'discounted ' : ''}sum of its ${model.objective}s`;
  const loss = isOwnStart ? agent.judgement?.loss : null;
  if (failure !== null) {
    return (
      <>
        {controls}
        <p class="notice" role="alert">{`The runs could not be made. ${failure}`}</p>
      </>
    );
  }
  return (
    <>
      {controls}
      <div class="controls" aria-busy={!isDone}>
        <span>{`${counted(count, 'run')} of ${counted(steps, 'step')}${isDone ? '' : ' so far'}`}</span>
        <button aria-disabled={!isDone} onClick={() => isDone && (sampler.extend(), resume())}>
          More runs
        </button>
      </div>
      {count > 0 && (
        <>
          <h2>Trajectories</h2>
          <AgentLegend names={names} />
          <Chart label="Trajectories" inputs={[agents]} options={(width) => trajectoryChart(agents, noun, width)} />
          <p class="muted caption">
            {`A run's ${noun.toLowerCase()} is ${sum}. The thin lines are the first ${counted(Math.min(count, RUNS_DRAWN), 'run')}, a heavy line is a mean, and the band holds nine runs in ten.`}
            {isCut &&
              ` The runs end where the next step would count ${numberText(100 * model.discount ** steps, 2)}\u00a0% as much as the first.`}
            {other !== null &&
              (agents.length > 1 ? ` ${other} meets the same random numbers.` : ` ${other} is too costly to run here.`)}
          </p>
          <h2>{`The spread of ${noun.toLowerCase()}s`}</h2>
          <Chart label="The spread" inputs={[agents]} options={(width) => histogramChart(agents, noun, width)} />
          <SpreadTable agents={agents} names={names} />
          {loss && !isOwnReference(loss) && (
            <p class="muted caption">{`These means depend on the luck of the runs. In the analysis, this scheme has ${measuredClause(loss)}.`}</p>
          )}
          {isDone && <Story sampler={sampler} valueFunction={valueFunction} noun={noun} />}
        </>
      )}
    </>
  );
}
