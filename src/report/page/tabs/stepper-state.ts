// The stepper's run. It is kept as what was seen, so that it can be taken again when new results arrive.
import { useMemo } from 'preact/hooks';
import { policyOf } from '../../../analysis/policy.ts';
import type { Judgement } from '../../../analysis/result.ts';
import type { SparseBelief } from '../../../model/sparse-belief.ts';
import type { Epoch, SolvedModel } from '../../../agent/epoch.ts';
import { type MonitorOptions, PROJECTED } from '../../../agent/monitor.ts';
import { ImpossibleObservationError } from '../../../monitor/percept.ts';
import { monitorText } from '../../../present/judgement.ts';
import type { NamedBelief } from '../../views/line-ends.ts';
import { referenceWord, type Step, Stepper, stepsTo } from '../../views/stepper.ts';
import { type SolvedScene, useChoice, usePick } from '../context.ts';
import type { Option } from '../controls.tsx';
import type { ReferenceMonitor } from '../../../evaluate/measurements.ts';

interface Agent extends Option {
  readonly monitor: MonitorOptions;
  readonly judgement?: Judgement;
}

const FILTERS = [20, 200].map((count): Agent => {
  const monitor = { kind: 'particles', count } as const;
  return { key: `particles ${count}`, label: monitorText(monitor).replace(/^a/, 'A'), monitor };
});

const OWN_START = { key: 'own', label: "The model's initial belief", belief: undefined };

interface Position {
  readonly solved: SolvedModel;
  /** The agent and the start. */
  readonly setting: string;
  readonly stepper: Stepper;
  readonly step: Step | null;
}

export interface Run {
  readonly agents: readonly Agent[];
  readonly agent: Agent;
  readonly starts: readonly Option[];
  readonly start: Option;
  readonly stepper: Stepper;
  /** Null while the visible variables are yet to be seen. */
  readonly step: Step | null;
  setAgent(key: string): void;
  setStart(key: string): void;
  goTo(step: Step | null): void;
}

/** The same history, as far as it is possible for this stepper. With nothing to see first, the run has begun. */
function retraced(stepper: Stepper, last: Step | null): Step | null {
  let step: Step | null = null;
  try {
    for (const old of stepsTo(last)) {
      step = stepper.next(step, old.percept);
      if (step.agent.action !== old.agent.action) break;
    }
  } catch (error) {
    if (!(error instanceof ImpossibleObservationError)) throw error;
  }
  const options = step === null ? stepper.options(null) : null;
  return options?.length === 1 ? stepper.next(null, options[0].percept) : step;
}

/** The monitor that the losses were measured against. Until one is, a factored agent's own scheme stands in. */
function referenceIn({ valueFunction: { scheme } }: SolvedModel, subjects: SolvedScene['subjects']): ReferenceMonitor {
  const measured = subjects.find(({ judgement }) => judgement.loss !== null)?.judgement.loss;
  if (measured || scheme === undefined) return measured?.reference ?? { kind: 'exact' };
  return { kind: 'projected', marginals: scheme, isExact: false };
}

export function useRun({ model, solved, subjects, report: { solution } }: SolvedScene): Run {
  const agents: Agent[] = [...subjects.map((subject) => ({ ...subject, monitor: PROJECTED })), ...FILTERS];
  const [agent, setAgent] = usePick('subject', agents);
  const { judgement, monitor } = agent;
  const worst = judgement?.worst;
  const starts: (Option & { belief?: SparseBelief })[] = [
    OWN_START,
    ...(worst && worst.loss > 0 ? [{ key: 'worst', label: 'The worst belief found', belief: worst.belief }] : []),
  ];
  const [start, setStart] = usePick('start', starts);
  const reference = referenceIn(solved, subjects);
  const stepper = useMemo(
    () => new Stepper(policyOf(model, { solution, found: judgement ?? null })!, monitor, start.belief, reference),
    [solved, judgement, monitor, start.belief, JSON.stringify(reference)],
  );
  const setting = `${start.key} ${agent.key}`;
  const [position, setPosition] = useChoice<Position>('position');
  const step = useMemo(() => {
    if (position?.stepper === stepper && position.step !== null) return position.step;
    return retraced(stepper, position?.solved.model === model && position.setting === setting ? position.step : null);
  }, [stepper, position]);
  const goTo = (next: Step | null): void => setPosition({ solved, setting, stepper, step: next });
  return { agents, agent, starts, start, stepper, step, setAgent, setStart, goTo };
}

/** The beliefs at which the stepper was left, if they lie in this set. */
export function useSteppedBeliefs(
  { solved }: SolvedScene,
  { stage, set }: Pick<Epoch, 'stage' | 'set'>,
): NamedBelief[] {
  const [position] = useChoice<Position>('position');
  return useMemo(() => {
    const step = position?.solved === solved ? position.step : null;
    if (step === null || step.agent.stage !== stage || step.agent.set !== set) return [];
    return [
      ...(step.exact === null
        ? []
        : [{ label: `The stepper's ${referenceWord(position!.stepper.reference)} belief`, belief: step.exact.belief }]),
      { label: "The stepper's approximate belief", belief: step.agent.belief },
    ];
  }, [position, solved, stage, set]);
}
