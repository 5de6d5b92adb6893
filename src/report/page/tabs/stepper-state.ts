// The stepper's run. It is kept as what was done and seen, so that it can be taken again when new results arrive.
import { useMemo } from 'preact/hooks';
import type { Epoch, SolvedModel } from '../../../agent/epoch.ts';
import type { NamedBelief } from '../../views/line-ends.ts';
import { referenceWord, retraced, type Step, Stepper } from '../../views/stepper.ts';
import { type SolvedScene, useChoice } from '../context.ts';
import type { RunSetting } from './run-setting.tsx';

interface Position {
  readonly solved: SolvedModel;
  /** The key of the agent and the start. */
  readonly setting: string;
  readonly stepper: Stepper;
  readonly step: Step | null;
}

export interface Run {
  readonly stepper: Stepper;
  /** Null while the visible variables are yet to be seen. */
  readonly step: Step | null;
  goTo(step: Step | null): void;
}

export function useRun({ model, solved }: SolvedScene, { agent, policy, outset, reference, key }: RunSetting): Run {
  const stepper = useMemo(
    () => new Stepper(policy, agent.monitor, outset, reference ?? undefined),
    [policy, agent.monitor, outset, reference],
  );
  const [position, setPosition] = useChoice<Position>('position');
  const step = useMemo(() => {
    if (position?.stepper === stepper && position.step !== null) return position.step;
    return retraced(stepper, position?.solved.model === model && position.setting === key ? position.step : null);
  }, [stepper, position]);
  return { stepper, step, goTo: (next) => setPosition({ solved, setting: key, stepper, step: next }) };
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
