import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { availableVectors } from '../../../agent/available.ts';
import { setAt } from '../../../agent/epoch.ts';
import { actionText, setText } from '../../../present/conditions.ts';
import { numberText } from '../../../present/numbers.ts';
import { signOf, stageText } from '../../../present/solution.ts';
import { type VectorRef, vectorTitle } from '../../../present/vectors.ts';
import { counted } from '../../../support/words.ts';
import { certainEnds, namedEnds, tellingSet, visibleIn } from '../../views/line-ends.ts';
import { type Segment, segmentsBetween, tellingPair, valueAlong } from '../../views/value-line.ts';
import { type SolvedScene, useChoice, usePick } from '../context.ts';
import { actionColours, Select, SourceLink, Swatch } from '../controls.tsx';
import { VectorDetails } from '../vector-details.tsx';
import { useSteppedBeliefs } from './stepper-state.ts';
import { ValueChart } from './value-chart.tsx';

const SLIDER_STEPS = 1000;
const LONGEST_IN_SELECT = 64;

export function ValueTab(scene: SolvedScene): VNode {
  const { host, model, solved, subjects } = scene;
  const { stages } = solved.valueFunction;
  const telling = useMemo(() => tellingSet(solved.valueFunction), [solved]);
  const stageOptions = stages.map((own, at) => ({ key: `${at}`, label: stageText(own), at }));
  const [stage, setStage] = usePick('line stage', stageOptions, stageOptions[telling.stage]);
  const setOptions = useMemo(
    () => stages[stage.at].sets.map((_, at) => ({ key: `${at}`, label: setText(model, stages[stage.at], at), at })),
    [solved, stage.at],
  );
  const [chosenSet, setSet] = usePick('line set', setOptions, setOptions[stage.at === telling.stage ? telling.set : 0]);
  const where = { stage: stage.at, set: chosenSet.at };
  const set = setAt(solved, where);

  const stepped = useSteppedBeliefs(scene, where);
  const certain = useMemo(() => certainEnds(solved, where).map((end) => ({ ...end, group: 'Certain that' })), [set]);
  const ends = useMemo(
    () => [...namedEnds(solved, where, subjects, stepped), ...certain],
    [certain, subjects, stepped],
  );
  const pair = useMemo(() => tellingPair(model, set, certain), [certain]);
  const [from, setFrom] = usePick(`line from ${stage.at} ${where.set}`, ends, pair[0]);
  const [to, setTo] = usePick(`line to ${stage.at} ${where.set}`, ends, pair[1]);
  const segments = useMemo(() => {
    const own = stages[stage.at];
    const available = availableVectors(model, set, own.stagesToGo ?? model.horizon, visibleIn(model, own, where.set));
    return segmentsBetween(model, set, from, to, available);
  }, [from, to]);

  const [share = 0.5, setShare] = useChoice<number>('line share');
  const segment = segments.find((own) => share <= own.to)!;
  const best = segment.vector;
  const { action } = set.vectors[best];
  const title = vectorTitle(solved);
  // A vector that the details lead to is shown until the reading moves to another one.
  const [visit, setVisit] = useState<{ segment: Segment; index: number } | null>(null);
  const select = ({ index }: VectorRef): void => setVisit({ segment, index });
  const actions = [...new Set(segments.map(({ vector }) => set.vectors[vector].action))];
  const colourOf = actionColours(actions);
  return (
    <>
      <div class="controls">
        {stages.length > 1 && (
          <Select label="Stage" options={stageOptions.toReversed()} value={stage} onChange={setStage} />
        )}
        {setOptions.length > 1 && <Select label="When" options={setOptions} value={chosenSet} onChange={setSet} />}
      </div>
      <div class="controls ends">
        <Select label="Belief A" options={ends} value={from} onChange={setFrom} />
        <Select label="Belief B" options={ends} value={to} onChange={setTo} />
      </div>
      {Math.max(from.label.length, to.label.length) > LONGEST_IN_SELECT && (
        <p class="muted caption">
          {`A: ${from.label}.`}
          <br />
          {`B: ${to.label}.`}
        </p>
      )}
      <ul class="legend" aria-label="Legend">
        {actions.map((own) => (
          <li>
            <Swatch colour={colourOf(own)} />
            {actionText(model, own)}
          </li>
        ))}
        <li class="muted">{`${segments.length} of ${counted(set.vectors.length, 'vector')} ${segments.length === 1 ? 'is' : 'are'} best somewhere on this line`}</li>
      </ul>
      <ValueChart {...{ model, title, set, from, to, segments, share, colourOf }} onShare={setShare} />
      <input
        class="along"
        type="range"
        aria-label="Weight of belief B"
        aria-valuetext={numberText(share, 3)}
        max={SLIDER_STEPS}
        value={Math.round(share * SLIDER_STEPS)}
        onInput={({ currentTarget }) => setShare(currentTarget.valueAsNumber / SLIDER_STEPS)}
      />
      <p role="status">
        {`At ${numberText(1 - share, 3)} A + ${numberText(share, 3)} B, the best vector is #${best}, which takes `}
        <SourceLink host={host} part="actions" index={action}>
          {actionText(model, action)}
        </SourceLink>
        {`. Its ${title.toLowerCase()} there is ${numberText(signOf(model) * valueAlong(from, to, best, share), 5)}.`}
      </p>
      <VectorDetails
        scene={scene}
        vector={{ ...where, index: visit?.segment === segment ? visit.index : best }}
        onSelect={select}
      />
    </>
  );
}
