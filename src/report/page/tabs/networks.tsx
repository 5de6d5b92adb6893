import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { canProject } from '../../../analysis/question.ts';
import type { Marginal } from '../../../model/approximation.ts';
import { actionText } from '../../../present/conditions.ts';
import { marginalsBriefly } from '../../../present/schemes.ts';
import { stageText } from '../../../present/solution.ts';
import { counted, countText } from '../../../support/words.ts';
import { MAX_BANDS } from '../../views/network-layout.ts';
import { type ActionNetwork, actionNetwork, FEW_VARIABLES, type Occasion, occasionsOf } from '../../views/networks.ts';
import { type Scene, useChoice, usePick } from '../context.ts';
import { Checkbox, Marginals, Select, SourceLink, useSubject } from '../controls.tsx';
import { NetworkDrawing, NetworkLegend } from './network-drawing.tsx';

const CARDS_AT_ONCE = 12;
const MARGINALS_LISTED = 6;
const ALL = { key: 'all', label: 'All' };

function Card({ scene, occasion, network }: { scene: Scene; occasion: Occasion; network: ActionNetwork }): VNode {
  const { host, model, solved } = scene;
  const { vectors, variables, before, after } = network;
  const stage = occasion.stage === null ? null : solved!.valueFunction.stages[occasion.stage];
  const omitted = model.states.length - variables.length;
  const facts = [
    stage && stageText(stage),
    vectors !== null && (vectors === 0 ? 'no vector takes it' : counted(vectors, 'vector')),
    omitted > 0 && `${counted(omitted, 'variable')} not drawn`,
  ];
  const [first, second] = [before, after].map((side) =>
    side?.kept.length ? marginalsBriefly(model, side.kept, MARGINALS_LISTED) : '',
  );
  const sides = first === second ? [first] : [first && `${first} before`, second && `${second} after`];
  const isDrawn = (marginal: Marginal, at: number): boolean =>
    at < MAX_BANDS && marginal.every((variable) => variables.includes(variable));
  const cut = [before, after].every((side) => side === null || side.kept.every(isDrawn)) ? '' : ' Not all are drawn.';
  const kept = `Keeps ${sides.filter(Boolean).join(', and ') || 'no correlation'}.${cut}`;
  return (
    <figure class="card network">
      <h2>
        <SourceLink host={host} part="actions" index={occasion.action}>
          {actionText(model, occasion.action)}
        </SourceLink>{' '}
        <span class="muted">{facts.filter(Boolean).join(' · ')}</span>
      </h2>
      <div class="scrolls">
        <NetworkDrawing {...{ host, model, network }} name={model.actions[occasion.action].name} />
      </div>
      {before !== null && (
        <figcaption>
          <Marginals text={kept} />
        </figcaption>
      )}
    </figure>
  );
}

export function NetworksTab(scene: Scene): VNode {
  const { model, solved } = scene;
  const valueFunction = solved?.valueFunction ?? null;
  const [subject, subjectSelect] = useSubject(canProject(scene) ? scene.subjects : []);
  const stages = [
    ALL,
    ...(valueFunction?.stages ?? []).map((own, at) => ({ key: `${at}`, label: stageText(own) })).reverse(),
  ];
  const [stage, setStage] = usePick('network stage', stages);
  const actions = [ALL, ...model.actions.map(({ name }) => ({ key: `action ${name}`, label: name }))];
  const [action, setAction] = usePick('network action', actions);
  const [isWhole = false, setWhole] = useChoice<boolean>('all variables');
  const [limit, setLimit] = useState(CARDS_AT_ONCE);

  const all = useMemo(() => occasionsOf(model, valueFunction), [model, valueFunction]);
  const occasions = all.filter(
    (own) => (stage === ALL || `${own.stage}` === stage.key) && (action === ALL || actions[own.action + 1] === action),
  );
  const judgement = subject?.judgement;
  const networks = useMemo(
    () =>
      occasions
        .slice(0, limit)
        .map((own) => actionNetwork(model, valueFunction, judgement, own, isWhole ? 'all' : 'chosen')),
    [all, judgement, stage.key, action.key, isWhole, limit],
  );
  const isProjection = (judgement?.approximation?.kind ?? 'projection') === 'projection';
  return (
    <>
      <div class="controls">
        {subjectSelect}
        {stages.length > 2 && <Select label="Stage" options={stages} value={stage} onChange={setStage} />}
        <Select label="Action" options={actions} value={action} onChange={setAction} />
        {model.states.length > FEW_VARIABLES && (
          <Checkbox label="All variables" checked={isWhole} onChange={setWhole} />
        )}
      </div>
      <NetworkLegend hasCorrelations={judgement !== undefined && isProjection} />
      {!isProjection && (
        <p class="notice">{`${subject!.label} is not a projection, so it has no marginals to draw.`}</p>
      )}
      {occasions.length === 0 && <p class="notice">{`${action.label} is not allowed at this stage.`}</p>}
      <div class="cards">
        {networks.map((network, at) => (
          <Card scene={scene} occasion={occasions[at]} network={network} />
        ))}
      </div>
      {occasions.length > limit && (
        <button onClick={() => setLimit(limit + CARDS_AT_ONCE)}>
          {`Show more (${countText(occasions.length - limit)} left)`}
        </button>
      )}
    </>
  );
}
