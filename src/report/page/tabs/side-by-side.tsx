import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Judgement } from '../../../analysis/result.ts';
import type { ReferenceMonitor } from '../../../evaluate/measurements.ts';
import type { Model } from '../../../model/model.ts';
import { actionText } from '../../../present/conditions.ts';
import { sentences } from '../../../present/lists.ts';
import { numberText, withoutRounding } from '../../../present/numbers.ts';
import { approximationTersely } from '../../../present/schemes.ts';
import { signOf } from '../../../present/solution.ts';
import { projectionOf } from '../../../schemes/marginals.ts';
import { capitalized, counted, countText } from '../../../support/words.ts';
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
  vectors:
    "A figure is that of the action's best vector. It ranks the actions, and can be far from what the policy gets.",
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
  return numberText(withoutRounding(probability), DIGITS);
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
  note: string;
  role?: string;
  isAlone: boolean;
}): VNode {
  return (
    <tr>
      <th colSpan={isAlone ? 2 : 3} scope="rowgroup" class={role}>
        {text}
        {note !== '' && <div class="muted caption">{note}</div>}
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
  const caption = sentences(note, omitted > 0 && `The table leaves out ${counted(omitted, 'other value')}.`);
  return (
    <tbody>
      <Heading text={title} note={caption} role={role} isAlone={isAlone} />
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
  const { model } = policy;
  const { agent, exact, taken } = step;
  const [showsAll, setShowsAll] = useState(false);
  const { rows, method, isEstimate } = actionTable(policy, step);
  const shown = rows.filter(
    ({ action }, rank) => showsAll || rank < ACTIONS_AT_FIRST || [agent.action, exact?.action, taken].includes(action),
  );
  const worth = (value: number | null, isTaken: boolean): VNode => (
    <td class={value === null ? 'muted' : isTaken ? 'taken' : ''}>
      {value === null ? 'no vector' : numberText(signOf(model) * value, 5)}
      {isTaken && <span class="badge">takes it</span>}
    </td>
  );
  const title = `${isEstimate ? 'An estimate of what' : 'What'} each action ${model.objective === 'cost' ? 'costs' : 'is worth'}`;
  const note = METHODS[method] + (isEstimate && method === 'lookahead' ? MAY_DISAGREE : '');
  return (
    <tbody>
      <Heading text={title} note={note} isAlone={isAlone} />
      {shown.map((row) => (
        <tr>
          <th scope="row">
            <SourceLink host={host} part="actions" index={row.action}>
              {actionText(model, row.action)}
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

/** Nothing for an exact agent, whose way of being so does not matter here. */
function holdingOf(model: Model, reference: ReferenceMonitor): string {
  if (reference.kind === 'particles') return counted(reference.count, 'particle');
  if (reference.kind === 'exact' || reference.isExact) return '';
  return approximationTersely(model, projectionOf(reference.marginals));
}

function AgentHeading({ name, holds }: { name: string; holds: string }): VNode {
  return (
    <th>
      {`${capitalized(name)} agent`}
      {holds !== '' && (
        <div class="muted caption">
          <Marginals text={`keeps ${holds}`} />
        </div>
      )}
    </th>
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
  return (
    <>
      <table class="side-by-side" aria-label={isAlone ? 'The agent' : 'The two agents'}>
        <thead>
          <tr>
            <td />
            <AgentHeading name={referenceWord(reference)} holds={holdingOf(model, reference)} />
            {!isAlone && (
              <AgentHeading
                name="approximate"
                holds={hasParticles ? 'particles' : approximationTersely(model, approximation)}
              />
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
