import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { canProject } from '../../../analysis/question.ts';
import { boundName, totalsText } from '../../../present/judgement.ts';
import { schemeSummary } from '../../../present/summaries.ts';
import { whyQuestion, whySentences } from '../../../present/why.ts';
import { counted } from '../../../support/words.ts';
import { subjectKey } from '../../views/subjects.ts';
import {
  COST_AXES,
  type CostAxis,
  type CostPoint,
  type LossKind,
  lossTitles,
  plottedPoints,
} from '../../views/trade-offs.ts';
import { type Host, type SolvedScene, usePick } from '../context.ts';
import { Select } from '../controls.tsx';
import { Explained } from '../glossary.tsx';
import { Legend, LossChart, type PointAction } from './loss-chart.tsx';
import { PointTable, RivalTable } from './loss-tables.tsx';
import { ParticleLosses } from './particles.tsx';

const AXES = Object.entries(COST_AXES).map(([key, label]) => ({ key: key as CostAxis, label }));

function actionFor(host: Host, { declaration, marginals }: CostPoint): PointAction | null {
  if (declaration !== null) return { verb: 'Source', run: () => host.reveal({ part: 'schemes', index: declaration }) };
  return marginals && { verb: host.canInsert ? 'Insert' : 'Declare', run: () => host.declare(marginals) };
}

/** What is missing from the curves, and why. */
function gapText({ report: { points, headline, solution }, model, host }: SolvedScene): string {
  const has = (series: CostPoint['series']): boolean => points.some((point) => point.series === series);
  if (!canProject({ model })) return '';
  if (headline.standing === 'running') return 'The analysis is running, and points are added as they are measured.';
  const remedy = host.commands === null ? 'Allow a longer time limit.' : 'Press Analyze, which allows more time.';
  if (solution?.value === null) return 'There is nothing to plot, since the model is not solved.';
  if (points.filter(({ series }) => series === 'ours').length < 2 && !has('kl'))
    return `Loss against cost has not been traced. ${remedy}`;
  return has('kl') ? '' : "KL's choice is missing: the model is too large for it, or time ran out.";
}

function Reasons({ model, solved, subjects }: SolvedScene): VNode {
  return (
    <>
      {subjects.map(({ key, label, judgement }) => {
        const why = whySentences(model, solved.valueFunction, judgement);
        const isNamed = key !== subjectKey();
        if (!isNamed && why === null) return null;
        return (
          <section class="reason">
            <h2>{why === null ? label : `${label}: ${whyQuestion(judgement).toLowerCase()}`}</h2>
            {isNamed && (
              <p>
                <Explained text={schemeSummary(model, { ...judgement, name: label })} />
              </p>
            )}
            {why !== null && (
              <p>
                <Explained text={why.join(' ')} />
              </p>
            )}
            {judgement.isTotalTelling && !judgement.lossless && (
              <details>
                <summary>{`All ${boundName(judgement).toLowerCase()}s`}</summary>
                <p>
                  <Explained text={totalsText(judgement.totals)} />
                </p>
              </details>
            )}
          </section>
        );
      })}
    </>
  );
}

/** For a model with no correlation to drop. */
function OtherMonitors(scene: SolvedScene): VNode {
  const hidden = scene.model.states.find(({ visible }) => !visible);
  if (hidden === undefined) return <p class="notice">The agent sees every variable, so it has no belief to monitor.</p>;
  return (
    <>
      <p>
        {`${hidden.name} is the only hidden variable, so there is no correlation to drop. Monitoring it exactly takes ${counted(hidden.values.length, 'number')}, and loses nothing.`}
      </p>
      {scene.report.solution!.value !== null && <ParticleLosses {...scene} />}
    </>
  );
}

export function LossTab(scene: SolvedScene): VNode {
  const { host, report } = scene;
  const plotted = report.points.filter(({ series }) => series !== 'rival');
  // A density tree has no constraints to count.
  const hasBudgets = plotted.every(({ costs }) => costs.constraints !== null);
  const [axis, setAxis] = usePick('cost axis', AXES, AXES[hasBudgets ? 0 : 1]);
  const [pointed, setPointed] = useState('');

  const titles = lossTitles(plotted.every(({ guaranteed }) => guaranteed));
  const kinds = Object.keys(titles) as LossKind[];
  // Where totals are estimates, the measured loss leads.
  const ordered = plotted[0]?.guaranteed ? kinds : kinds.toReversed();
  const panels = ordered.filter((kind) => plottedPoints(plotted, axis.key, kind).length > 0);
  const gap = gapText(scene);
  const actionOf = (point: CostPoint): PointAction | null => actionFor(host, point);
  const hint = `Click a point to ${host.canInsert ? 'insert' : 'declare'} its scheme. Points that coincide stand side by side.`;
  return (
    <>
      {plotted.length > 0 && (
        <div class="curves">
          <div class="controls">
            <Select label="Cost" options={AXES} value={axis} onChange={setAxis} />
            <Legend points={plotted} axis={axis.key} />
          </div>
          <div class="panels">
            {panels.map((kind) => (
              <LossChart
                key={kind}
                {...{ kind, actionOf, title: titles[kind], points: report.points, axis: axis.key }}
                isLowest={kind === panels.at(-1)}
                onPoint={setPointed}
              />
            ))}
          </div>
          <p class="muted readout">
            {panels.length === 0 ? 'There is no loss to plot against this cost so far.' : pointed || hint}
          </p>
        </div>
      )}
      {gap !== '' && <p class="notice">{gap}</p>}
      {plotted.length > 0 && <PointTable points={plotted} titles={titles} actionOf={actionOf} />}
      <Reasons {...scene} />
      <RivalTable points={report.points.filter(({ series }) => series === 'rival')} actionOf={actionOf} />
      {!canProject(scene) && <OtherMonitors {...scene} />}
    </>
  );
}
