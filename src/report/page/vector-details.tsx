import type { VNode } from 'preact';
import { actionText, setText } from '../../present/conditions.ts';
import { stepBoundName } from '../../present/judgement.ts';
import { boundText } from '../../present/numbers.ts';
import { approximationTersely } from '../../present/schemes.ts';
import { stageText } from '../../present/solution.ts';
import { formulaKey, stepBoundKey, type VectorRef, vectorText, vectorTitle } from '../../present/vectors.ts';
import { countText } from '../../support/words.ts';
import type { SolvedScene } from './context.ts';
import { Marginals, SourceLink } from './controls.tsx';

const FORMULA_LENGTH = 320;
const SWITCHES_LISTED = 6;

interface Props {
  readonly scene: SolvedScene;
  readonly vector: VectorRef;
  readonly onSelect: (vector: VectorRef) => void;
}

/** One vector in full, with what every scheme does to it. */
export function VectorDetails({ scene: { host, model, solved, subjects }, vector, onSelect }: Props): VNode {
  const stage = solved.valueFunction.stages[vector.stage];
  const set = stage.sets[vector.set];
  const actionOf = (index: number): string => actionText(model, set.vectors[index].action);
  const when = setText(model, stage, vector.set);
  const formula = vectorText(solved, vector, FORMULA_LENGTH);
  const key = formulaKey(solved, [formula]);
  const isRisky = subjects.some(({ judgement }) => judgement.vectors[vector.stage][vector.set][vector.index].bound > 0);
  const switches = (members: readonly number[] | null): VNode | string => {
    if (members === null) return 'not analysed';
    const others = members.filter((index) => index !== vector.index);
    if (others.length === 0) return 'nothing';
    return (
      <span class="chips">
        {others.slice(0, SWITCHES_LISTED).map((index) => (
          <button class="link" onClick={() => onSelect({ ...vector, index })}>{`#${index} ${actionOf(index)}`}</button>
        ))}
        {others.length > SWITCHES_LISTED && `and ${countText(others.length - SWITCHES_LISTED)} more`}
      </span>
    );
  };
  return (
    <section class="card details" aria-label="The selected vector">
      <h2>
        {`Vector #${vector.index}, ${stageText(stage)}${when && `, when ${when}`}: `}
        <SourceLink host={host} part="actions" index={set.vectors[vector.index].action}>
          {actionOf(vector.index)}
        </SourceLink>
      </h2>
      <p>
        <span class="muted">{`${vectorTitle(solved)}: `}</span>
        <code>{formula}</code>
      </p>
      {key !== '' && <p class="muted caption">{key}</p>}
      {subjects.length > 0 && (
        <table>
          <thead>
            <tr>
              <th>Under</th>
              <th>It keeps</th>
              <th>It can switch to</th>
              <th class="number">{stepBoundName(solved.valueFunction)}</th>
            </tr>
          </thead>
          <tbody>
            {subjects.map(({ label, judgement }) => {
              const { approximation, switchSet, bound } = judgement.vectors[vector.stage][vector.set][vector.index];
              return (
                <tr>
                  <th scope="row">{label}</th>
                  <td>
                    <Marginals text={approximationTersely(model, approximation)} />
                  </td>
                  <td>{switches(switchSet)}</td>
                  <td class="number">{boundText(bound, 4)}</td>
                </tr>
              );
            })}
          </tbody>
        </table>
      )}
      {isRisky && <p class="muted caption">{stepBoundKey(solved)}</p>}
    </section>
  );
}
