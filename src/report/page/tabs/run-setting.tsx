// Which agent runs, and from where. The stepper and the simulation share these choices.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { SolvedModel } from '../../../agent/epoch.ts';
import { EXACT, type MonitorOptions, PROJECTED } from '../../../agent/monitor.ts';
import { policyOf } from '../../../analysis/policy.ts';
import { canProject } from '../../../analysis/question.ts';
import type { Judgement } from '../../../analysis/result.ts';
import type { ReferenceMonitor } from '../../../evaluate/measurements.ts';
import type { Policy } from '../../../model/value-function.ts';
import { monitorText } from '../../../present/judgement.ts';
import { capitalized } from '../../../support/words.ts';
import type { Outset } from '../../views/outset.ts';
import { startingFrom } from '../../views/set-belief.ts';
import { PARTICLE_FILTERS } from '../../views/subjects.ts';
import { type SolvedScene, usePick } from '../context.ts';
import { type Option, Select } from '../controls.tsx';
import { BeliefForm, useSetBelief } from './belief-form.tsx';

interface Agent extends Option {
  readonly monitor: MonitorOptions;
  readonly judgement?: Judgement;
}

function agentWith(key: string, monitor: MonitorOptions): Agent {
  return { key, label: capitalized(monitorText(monitor)), monitor };
}

const EXACT_AGENT = agentWith('exact', EXACT);
/** Until a scheme has been judged, a factored policy has the one that it was trained under. */
const TRAINED_AGENT: Agent = { key: 'trained', label: "The solver's scheme", monitor: PROJECTED };
const FILTERS = [
  ...[20, 200].map((count) => agentWith(`particles ${count}`, { kind: 'particles', count })),
  ...Object.entries(PARTICLE_FILTERS).map(([key, monitor]) => agentWith(key, monitor)),
];

const OWN_START = { key: 'own', label: "The model's initial belief" };
const WORST_START = { key: 'worst', label: 'The worst belief found' };
const SET_START = { key: 'set', label: 'A belief that you set' };

export interface RunSetting {
  readonly agent: Agent;
  readonly policy: Policy;
  readonly outset: Outset;
  readonly isOwnStart: boolean;
  /** The agent to compare with. Null where the chosen one is exact itself. */
  readonly reference: ReferenceMonitor | null;
  /** It changes when the user changes the agent or the start, but not when new results arrive. */
  readonly key: string;
  readonly controls: VNode;
}

/** The monitor that the losses were measured against. Until one is, a factored agent's own scheme stands in. */
function referenceIn({ valueFunction: { scheme } }: SolvedModel, subjects: SolvedScene['subjects']): ReferenceMonitor {
  const measured = subjects.find(({ judgement }) => judgement.loss !== null)?.judgement.loss;
  if (measured || scheme === undefined) return measured?.reference ?? { kind: 'exact' };
  return { kind: 'projected', marginals: scheme, isExact: false };
}

export function useRunSetting({ model, solved, subjects, report: { problem, solution } }: SolvedScene): RunSetting {
  const agents: Agent[] = [
    ...subjects.map((subject) => ({ ...subject, monitor: PROJECTED })),
    ...(canProject(problem!) ? [] : [EXACT_AGENT]),
    ...(subjects.length === 0 && solved.valueFunction.scheme !== undefined ? [TRAINED_AGENT] : []),
    ...FILTERS,
  ];
  const [agent, setAgent] = usePick('subject', agents);
  const { judgement = null } = agent;
  const worst = judgement?.worst;
  const starts = [OWN_START, ...(worst && worst.loss > 0 ? [WORST_START] : []), SET_START];
  const [start, setStart] = usePick('start', starts);
  const [belief, setBelief] = useSetBelief(model, start === SET_START);
  const listed = start === WORST_START ? worst!.belief : undefined;
  const outset = useMemo(
    (): Outset =>
      belief === null
        ? { initial: listed }
        : { initial: startingFrom(model, belief.tables), stagesToGo: belief.stagesToGo },
    [model, belief, listed],
  );
  const policy = useMemo(() => policyOf(model, { solution, found: judgement })!, [solved, judgement?.vectors]);
  const current = agent === EXACT_AGENT ? null : referenceIn(solved, subjects);
  const reference = useMemo(() => current, [JSON.stringify(current)]);
  const controls = (
    <>
      <div class="controls">
        <Select label="Scheme" options={agents} value={agent} onChange={setAgent} />
        <Select label="From" options={starts} value={start} onChange={setStart} />
      </div>
      {belief !== null && <BeliefForm model={model} belief={belief} onChange={setBelief} />}
    </>
  );
  const key = JSON.stringify([agent.key, start.key, belief]);
  return { agent, policy, outset, isOwnStart: start === OWN_START, reference, key, controls };
}
