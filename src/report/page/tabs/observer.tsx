// Where the user says what is seen next.
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { emptyAssignment, variableAt } from '../../../model/model.ts';
import { currentSlot, nextSlot } from '../../../model/slot.ts';
import type { Percept } from '../../../monitor/percept.ts';
import { actionText } from '../../../present/conditions.ts';
import { numberText } from '../../../present/numbers.ts';
import { countText } from '../../../support/words.ts';
import { newsSlots, perceptNamer, perceptText } from '../../views/percepts.ts';
import type { Step, Stepper } from '../../views/stepper.ts';
import { Select } from '../controls.tsx';

const BUTTONS = 6;

interface Props {
  readonly stepper: Stepper;
  readonly step: Step | null;
  readonly onObserve: (percept: Percept) => void;
}

/** One control for each thing that is seen, which works however many combinations there are. */
function PerceptForm({ stepper, step, onObserve, likeliest }: Props & { likeliest: Percept | undefined }): VNode {
  const { model } = stepper.policy;
  const slots = newsSlots(model, stepper.actionAt(step));
  const [changes, setChanges] = useState<Record<number, number>>({});
  const percept = emptyAssignment(model);
  if (step !== null) {
    for (const variable of model.states.keys())
      percept[nextSlot(variable)] = step.agent.belief.visible[currentSlot(variable)];
  }
  for (const slot of slots) percept[slot] = changes[slot] ?? likeliest?.[slot] ?? percept[slot];
  return (
    <div class="controls">
      {slots.map((slot) => {
        const { name, values } = variableAt(model, slot);
        const options = values.map((label, value) => ({ key: `${value}`, label }));
        const onChange = (key: string): void => setChanges({ ...changes, [slot]: Number(key) });
        return <Select label={name} options={options} value={options[percept[slot]]} onChange={onChange} />;
      })}
      <button class="primary" onClick={() => onObserve(percept)}>
        Observe
      </button>
    </div>
  );
}

export function Observer(props: Props): VNode {
  const { stepper, step, onObserve } = props;
  const { model } = stepper.policy;
  const options = stepper.options(step);
  const action = stepper.actionAt(step);
  const slots = newsSlots(model, action);
  const textOf = useMemo(() => perceptNamer(model, action, options), [action, options]);
  // In the order of their values, so that a button stays where it is as the chances change.
  const offered = (options ?? []).slice(0, BUTTONS).sort((a, b) => {
    const slot = slots.find((own) => a.percept[own] !== b.percept[own]);
    return slot === undefined ? 0 : a.percept[slot] - b.percept[slot];
  });
  const isSilent = options?.length === 1 && textOf(options[0].percept) === '';
  const prompt = (): string => {
    if (step === null) return 'Choose what is seen at the start:';
    if (options?.length === 0) return 'This is the last decision.';
    const taken = actionText(model, step.taken);
    return isSilent ? `There is nothing to see after ${taken}.` : `Choose what is seen after ${taken}:`;
  };
  const form = <PerceptForm key={step} {...props} likeliest={options?.[0]?.percept} />;
  return (
    <div class="observer" role="group" aria-label="What is seen next">
      <div class="controls">
        <span>{prompt()}</span>
        {offered.map(({ percept, probability }) => (
          <button class="primary" title={perceptText(model, slots, percept)} onClick={() => onObserve(percept)}>
            {isSilent ? 'Next step' : textOf(percept)}
            {!isSilent && <span class="chance">{` (${numberText(100 * probability, 3)} %)`}</span>}
          </button>
        ))}
        {options === null && (
          <button class="primary" onClick={() => onObserve(stepper.drawn(step, Math.random))}>
            Draw at random
          </button>
        )}
      </div>
      {(options === null || options.length > BUTTONS) && (
        <details>
          <summary>
            {options ? `Choose among all ${countText(options.length)} possibilities` : 'Choose each value yourself'}
          </summary>
          {form}
        </details>
      )}
    </div>
  );
}
