import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { isLast } from '../../../agent/epoch.ts';
import type { Percept } from '../../../monitor/percept.ts';
import { actionText } from '../../../present/conditions.ts';
import { deadlineIn } from '../../../support/deadline.ts';
import { FpomdpError } from '../../../support/errors.ts';
import { counted } from '../../../support/words.ts';
import { availableActions } from '../../views/action-table.ts';
import { firstDifference } from '../../views/first-difference.ts';
import { stepVerdict } from '../../views/step-verdict.ts';
import { differs, referenceWord, type Step, stepsTo } from '../../views/stepper.ts';
import type { SolvedScene } from '../context.ts';
import { type Option, Select } from '../controls.tsx';
import { Observer } from './observer.tsx';
import { useRunSetting } from './run-setting.tsx';
import { SideBySide } from './side-by-side.tsx';
import { type Run, useRun } from './stepper-state.ts';

const SEARCH_SECONDS = 2;
const NO_DIFFERENCE = {
  never: 'From here on, the two agents take the same actions whatever they see.',
  unknown: 'No difference was found on the histories that were tried. There are too many to try them all.',
};

function History({ run: { stepper, step: last, goTo } }: { run: Run }): VNode {
  const { model } = stepper.policy;
  return (
    <ol class="history" aria-label="History">
      {stepsTo(last).map((step) => {
        const seen = stepper.seenText(step);
        const isChosen = step.taken !== step.agent.action;
        return (
          <li>
            {seen !== '' && <span class="muted">{`${seen} ›`}</span>}
            <button
              class={isChosen ? 'chosen' : differs(step) ? 'differs' : ''}
              aria-current={step === last && 'step'}
              onClick={() => goTo(step)}
            >
              {actionText(model, step.taken)}
              {isChosen ? ' (your choice)' : differs(step) && ` ≠ ${actionText(model, step.exact!.action)}`}
            </button>
          </li>
        );
      })}
    </ol>
  );
}

function ActionChoice({ run: { stepper, goTo }, step }: { run: Run; step: Step }): VNode {
  const { model } = stepper.policy;
  const optionOf = (action: number): Option => ({
    key: `${action}`,
    label: model.actions[action].name + (action === step.agent.action ? " (the agent's choice)" : ''),
  });
  const options = availableActions(model, step).map(optionOf);
  return (
    <Select
      label="Action"
      options={options}
      value={optionOf(step.taken)}
      onChange={(key) => goTo({ ...step, taken: Number(key) })}
    />
  );
}

export function StepperTab(scene: SolvedScene): VNode {
  const setting = useRunSetting(scene);
  const { reference } = setting;
  const run = useRun(scene, setting);
  const { stepper, step, goTo } = run;
  const [remark, setRemark] = useState<{ at: Step | null; text: string } | null>(null);
  const explaining = (move: () => void): void => {
    try {
      move();
    } catch (error) {
      if (!(error instanceof FpomdpError)) throw error;
      setRemark({ at: step, text: error.message });
    }
  };
  const observe = (percept: Percept): void => explaining(() => goTo(stepper.next(step, percept)));
  const seek = (): void =>
    explaining(() => {
      const found = firstDifference(stepper, step, deadlineIn(SEARCH_SECONDS));
      if (typeof found === 'string') setRemark({ at: step, text: NO_DIFFERENCE[found] });
      else goTo(found);
    });
  const isOver = step !== null && isLast(step.agent);
  const isAtStart =
    step === null || (step.depth === 0 && step.taken === step.agent.action && stepper.options(null)?.length === 1);
  const toGo = step?.agent.stagesToGo;
  return (
    <>
      {setting.controls}
      <div class="controls">
        <button aria-disabled={isAtStart} onClick={() => goTo(null)}>
          Restart
        </button>
        <button aria-disabled={isAtStart} onClick={() => goTo(step?.previous ?? null)}>
          Back
        </button>
        {reference !== null && (
          <button aria-disabled={isOver} onClick={() => isOver || seek()}>
            Run until they differ
          </button>
        )}
        {step !== null && <ActionChoice run={run} step={step} />}
      </div>
      <Observer stepper={stepper} step={step} onObserve={observe} />
      {remark !== null && remark.at === step && (
        <p class="notice" role="alert">
          {remark.text}
        </p>
      )}
      {step !== null && (
        <>
          <History run={run} />
          <p class={`verdict ${differs(step) ? 'differs' : ''}`} role="status">
            <strong>{`Step ${step.depth + 1}${toGo ? `, ${counted(toGo, 'stage')} to go` : ''}. `}</strong>
            {stepVerdict(stepper.policy, step, reference && referenceWord(reference))}
          </p>
          <SideBySide
            host={scene.host}
            stepper={stepper}
            judgement={setting.agent.judgement}
            isAlone={reference === null}
            step={step}
          />
        </>
      )}
    </>
  );
}
