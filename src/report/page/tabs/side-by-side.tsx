import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Judgement } from '../../../analysis/result.ts';
import { approximationBriefly } from '../../../present/schemes.ts';
import { numberText } from '../../../present/numbers.ts';
import { counted, countText } from '../../../support/words.ts';
import { type ActionTable, actionTable } from '../../views/action-table.ts';
import { correlationGroups, type PairGroup, variableGroup } from '../../views/side-by-side.ts';
import { referenceWord, type Step, type Stepper } from '../../views/stepper.ts';
import type { Host } from '../context.ts';
import { Marginals, SourceLink } from '../controls.tsx';

const VARIABLES_AT_ONCE = 12;
const ACTIONS_AT_FIRST = 5;
const DIGITS = 4;
const OUT_OF_REACH = <td class="muted">out of reach</td>;

const METHODS: Record<ActionTable['method'], string> = {
  lookahead: 'A figure is what the action brings now, plus what the value function expects after it.',
  vectors: "A figure is that of the action's best vector. It ranks the actions, and is rough for the worse ones.",
};
const MAY_DISAGREE = ' An agent goes by its vectors, so it need not take the best of these estimates.';

interface Props {
  readonly host: Host;
  readonly stepper: Stepper;
  /** Undefined for an agent whose scheme was not judged. */
  readonly judgement: Judgement | undefined;
  /** The agent is exact itself, so that one column tells all. */
  readonly isAlone: boolean;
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

function Heading({
  text,
  note,
  role = '',
  isAlone,
}: {
  text: string;
  note?: string;
  role?: string;
  isAlone: boolean;
}): VNode {
  return (
    <tr>
      <th colSpan={isAlone ? 2 : 3} scope="rowgroup" class={role}>
        {text}
        {note !== undefined && <div class="muted caption">{note}</div>}
      </th>
    </tr>
  );
}

function Group({
  group: { title, role, rows, omitted, note },
  isAlone,
}: {
  group: PairGroup;
  isAlone: boolean;
}): VNode {
  const text = title + (omitted > 0 ? ` (without ${counted(omitted, 'other value')})` : '');
  return (
    <tbody>
      <Heading text={text} note={note} role={role} isAlone={isAlone} />
      {rows.map(({ label, exact, approximate }) => (
        <tr>
          <th scope="row">
            {label.split(/(?<=, )/).map((part) => (
              <span class="condition">{part}</span>
            ))}
          </th>
          {!isAlone && (exact === null ? OUT_OF_REACH : <Chance probability={exact} differs={false} />)}
          <Chance probability={approximate} differs={exact !== null && chanceText(exact) !== chanceText(approximate)} />
        </tr>
      ))}
    </tbody>
  );
}

function Actions({ host, stepper: { policy }, isAlone, step }: Props): VNode {
  const { actions, objective } = policy.model;
  const { agent, exact, taken } = step;
  const [showsAll, setShowsAll] = useState(false);
  const { rows, method, isEstimate } = actionTable(policy, step);
  const shown = rows.filter(
    ({ action }, rank) => showsAll || rank < ACTIONS_AT_FIRST || [agent.action, exact?.action, taken].includes(action),
  );
  const worth = (value: number | null, isTaken: boolean): VNode => (
    <td class={value === null ? 'muted' : isTaken ? 'taken' : ''}>
      {value === null ? 'no vector' : numberText(objective === 'cost' ? -value : value, 5)}
      {isTaken && <span class="badge">takes it</span>}
    </td>
  );
  const title = `${isEstimate ? 'An estimate of what' : 'What'} each action ${objective === 'cost' ? 'costs' : 'is worth'}`;
  const note = METHODS[method] + (isEstimate && method === 'lookahead' ? MAY_DISAGREE : '');
  return (
    <tbody>
      <Heading text={title} note={note} isAlone={isAlone} />
      {shown.map((row) => (
        <tr>
          <th scope="row">
            <SourceLink host={host} part="actions" index={row.action}>
              {actions[row.action].name}
            </SourceLink>
            {row.action === taken && taken !== agent.action && <span class="badge">your choice</span>}
          </th>
          {!isAlone && (exact === null ? OUT_OF_REACH : worth(row.exact, row.action === exact.action))}
          {worth(row.approximate, row.action === agent.action)}
        </tr>
      ))}
      {(showsAll || shown.length < rows.length) && (
        <tr>
          <td colSpan={isAlone ? 2 : 3}>
            <button class="link" onClick={() => setShowsAll(!showsAll)}>
              {showsAll ? 'Show the best only' : `Show all ${counted(rows.length, 'action')}`}
            </button>
          </td>
        </tr>
      )}
    </tbody>
  );
}

export function SideBySide(props: Props): VNode {
  const { stepper, judgement, isAlone, step } = props;
  const { policy, reference } = stepper;
  const { model } = policy;
  const { agent } = step;
  const [limit, setLimit] = useState(VARIABLES_AT_ONCE);
  const groups = useMemo(
    () => [...correlationGroups(policy, judgement, step), variableGroup(policy, step, limit)],
    [agent, limit],
  );
  const { approximation } = policy.plans[agent.stage][agent.set][agent.intended];
  const hasParticles = agent.belief.network === null;
  const kind = hasParticles ? 'Particles' : approximation.kind === 'projection' ? 'Projected ' : 'Approximate ';
  return (
    <>
      <table class="side-by-side" aria-label={isAlone ? 'The agent' : 'The two agents'}>
        <thead>
          <tr>
            <td />
            <th>
              {referenceWord(reference) === 'exact' ? 'Exact ' : 'Reference '}
              <span class="muted">
                {reference.kind === 'particles' && counted(reference.count, 'particle')}
                {reference.kind === 'projected' &&
                  (reference.marginals.length === 0 ? '{}' : counted(reference.marginals.length, 'marginal'))}
              </span>
            </th>
            {!isAlone && (
              <th>
                {kind}
                {!hasParticles && (
                  <span class="muted">
                    <Marginals text={approximationBriefly(model, approximation, 2)} />
                  </span>
                )}
              </th>
            )}
          </tr>
        </thead>
        <Actions {...props} />
        {groups.map((group) => (
          <Group group={group} isAlone={isAlone} />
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
