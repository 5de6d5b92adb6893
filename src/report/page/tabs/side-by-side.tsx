import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Judgement } from '../../../analysis/result.ts';
import { numberText } from '../../../present/numbers.ts';
import { counted, countText } from '../../../support/words.ts';
import { actionValues, correlationGroups, type PairGroup, variableGroup } from '../../views/side-by-side.ts';
import { referenceWord, type Step, type Stepper } from '../../views/stepper.ts';
import { schemeBriefly } from '../../views/vector-rows.ts';
import type { Host } from '../context.ts';
import { Marginals, SourceLink } from '../controls.tsx';

const VARIABLES_AT_ONCE = 12;
const DIGITS = 4;
const OUT_OF_REACH = <td class="muted">out of reach</td>;

interface Props {
  readonly host: Host;
  readonly stepper: Stepper;
  /** Undefined for a particle filter. */
  readonly judgement: Judgement | undefined;
  readonly step: Step;
}

/** Probabilities that differ by rounding alone are shown as the same. */
function chanceText(probability: number): string {
  return numberText(probability < 1e-12 ? 0 : probability, DIGITS);
}

function Chance({ probability, differs }: { probability: number; differs: boolean }): VNode {
  return (
    <td class={differs ? 'differs' : ''}>
      <div class="chance-cell">
        <span class="meter" aria-hidden>
          <span style={{ width: `${100 * probability}%` }} />
        </span>
        {chanceText(probability)}
      </div>
    </td>
  );
}

function Heading({ text, role = '' }: { text: string; role?: string }): VNode {
  return (
    <tr>
      <th colSpan={3} scope="rowgroup" class={role}>
        {text}
      </th>
    </tr>
  );
}

function Group({ group: { title, role, rows, omitted } }: { group: PairGroup }): VNode {
  return (
    <tbody>
      <Heading text={title + (omitted > 0 ? ` (without ${counted(omitted, 'other value')})` : '')} role={role} />
      {rows.map(({ label, exact, approximate }) => (
        <tr>
          <th scope="row">
            {label.split(/(?<=, )/).map((part) => (
              <span class="condition">{part}</span>
            ))}
          </th>
          {exact === null ? OUT_OF_REACH : <Chance probability={exact} differs={false} />}
          <Chance probability={approximate} differs={exact !== null && chanceText(exact) !== chanceText(approximate)} />
        </tr>
      ))}
    </tbody>
  );
}

export function SideBySide({ host, stepper: { policy, reference }, judgement, step }: Props): VNode {
  const { model } = policy;
  const { agent, exact } = step;
  const [limit, setLimit] = useState(VARIABLES_AT_ONCE);
  const actions = useMemo(() => actionValues(policy, step), [step]);
  const groups = useMemo(
    () => [...correlationGroups(policy, judgement, step), variableGroup(policy, step, limit)],
    [step, limit],
  );
  const { approximation } = policy.plans[agent.stage][agent.set][agent.intended];
  const worth = (value: number, isTaken: boolean): VNode => (
    <td class={isTaken ? 'taken' : ''}>
      {numberText(value, 5)}
      {isTaken && <span class="badge">takes it</span>}
    </td>
  );
  return (
    <>
      <table class="side-by-side" aria-label="The two agents">
        <thead>
          <tr>
            <td />
            <th>
              {referenceWord(reference) === 'exact' ? 'Exact ' : 'Reference '}
              <span class="muted">
                {reference.kind === 'particles' && counted(reference.count, 'particle')}
                {reference.kind === 'projected' && counted(reference.marginals.length, 'marginal')}
              </span>
            </th>
            <th>
              {judgement === undefined
                ? 'Particles'
                : approximation.kind === 'projection'
                  ? 'Projected '
                  : 'Approximate '}
              {judgement && (
                <span class="muted">
                  <Marginals text={schemeBriefly(model, approximation, 2)} />
                </span>
              )}
            </th>
          </tr>
        </thead>
        <tbody>
          <Heading text={`What each action ${model.objective === 'cost' ? 'costs' : 'is worth'}, by its best plan`} />
          {actions.map((row) => (
            <tr>
              <th scope="row">
                <SourceLink host={host} part="actions" index={row.action}>
                  {row.label}
                </SourceLink>
              </th>
              {row.exact === null ? OUT_OF_REACH : worth(row.exact, row.action === exact!.action)}
              {worth(row.approximate, row.action === agent.action)}
            </tr>
          ))}
        </tbody>
        {groups.map((group) => (
          <Group group={group} />
        ))}
      </table>
      {model.states.length > limit && (
        <button onClick={() => setLimit(limit + 4 * VARIABLES_AT_ONCE)}>
          {`Show more variables (${countText(model.states.length - limit)} left)`}
        </button>
      )}
    </>
  );
}
