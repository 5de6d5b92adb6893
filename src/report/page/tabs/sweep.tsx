import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { withoutRounding } from '../../../present/numbers.ts';
import type { SweepJson, SweepRow } from '../../../present/sweep-types.ts';
import {
  rowNotes,
  schemeTitle,
  shownScheme,
  sweepColumns,
  sweepKey,
  tallyText,
  valueAxis,
  valueEnds,
} from '../../../present/sweep.ts';
import { listed } from '../../../support/words.ts';
import { aspectsOf, axisOf, changesOf, dimensionsOf, slicesOf, stretchesOf } from '../../views/sweep-slices.ts';
import type { Scene } from '../context.ts';
import { Marginals, Select } from '../controls.tsx';
import { CHANGE_LOOKS, type Curve, Panel, Strip, type View } from './sweep-charts.tsx';

function figuresOf(sweep: SweepJson): Curve[] {
  const { title, sign } = valueAxis(sweep);
  const scheme = `the ${schemeTitle(sweep).toLowerCase()}`;
  const measuredIn = (row: SweepRow) => shownScheme(row)?.measured;
  const figures: Curve[] = [
    { title, valueIn: ({ value }) => value && sign * value, rangeIn: (row) => valueEnds(row, sign) },
    {
      title: `Loss of ${scheme}`,
      valueIn: (row) => measuredIn(row) && withoutRounding(measuredIn(row)!.loss),
      rangeIn: (row) => (measuredIn(row)?.exact === false ? measuredIn(row)!.interval : null),
      isAmount: true,
    },
    { title: `Numbers that ${scheme} stores`, valueIn: (row) => shownScheme(row)?.cost?.numbers, isAmount: true },
  ];
  return figures.filter(({ valueIn }) => sweep.rows.some((row) => typeof valueIn(row) === 'number'));
}

/** Each with a sample of the line that marks it. */
function Changes({ view: { axis, slice, aspects } }: { view: View }): VNode {
  const changes = aspects
    .flatMap((aspect, at) => changesOf(axis, slice, aspect).map((change) => ({ ...change, look: CHANGE_LOOKS[at] })))
    .sort((a, b) => a.x - b.x);
  if (changes.length === 0) {
    const steady = aspects.filter((aspect) => stretchesOf(slice, aspect)[0]?.points.length > 1);
    const subject = listed(steady.map(({ title }) => `the ${title.toLowerCase()}`));
    return <p>{steady.length > 0 && `There is no change in ${subject} between these points.`}</p>;
  }
  return (
    <ul class="legend changes" aria-label="Changes">
      {changes.map(({ text, look }) => (
        <li>
          <svg width={20} height={12} aria-hidden>
            <line x2={20} y1={6} y2={6} style={look} />
          </svg>
          <span>
            <Marginals text={text} />
          </span>
        </li>
      ))}
    </ul>
  );
}

function RowTable({ sweep, rows }: { sweep: SweepJson; rows: readonly SweepRow[] }): VNode {
  const columns = sweepColumns(sweep);
  return (
    <div class="scrolls">
      <table class="sweep" aria-label="Points">
        <thead>
          <tr>
            {columns.map(({ title, isNumeric }) => (
              <th class={isNumeric && 'number'}>{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>
              {columns.map(({ cell, isNumeric }) => (
                <td class={isNumeric && 'number'}>
                  <Marginals text={cell(row)} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function SweepPlots({ sweep }: { sweep: SweepJson }): VNode {
  const [along, setAlong] = useState<string>();
  const [held, setHeld] = useState<string>();
  const dimensions = useMemo(() => dimensionsOf(sweep), [sweep]);
  const view = useMemo((): View => {
    const axis = axisOf(sweep, dimensions.find(({ key }) => key === along) ?? dimensions[0]);
    const slices = slicesOf(sweep, axis, dimensions);
    return { axis, slices, slice: slices.find(({ key }) => key === held) ?? slices[0], aspects: aspectsOf(sweep) };
  }, [sweep, along, held]);
  const { axis, slice, slices, aspects } = view;
  const figures = figuresOf(sweep);
  return (
    <section aria-busy={sweep.rows.some(({ status }) => status === 'waiting')}>
      <p role="status">{`${tallyText(sweep)}.`}</p>
      {dimensions.length > 1 && (
        <div class="controls">
          <Select label="Along" options={dimensions} value={axis.dimension} onChange={setAlong} />
          <Select label="At" options={slices} value={slice} onChange={setHeld} />
        </div>
      )}
      <div class="panels">
        {aspects.map((aspect) => stretchesOf(slice, aspect).length > 0 && <Strip view={view} aspect={aspect} />)}
        {figures.map((figure, at) => (
          <Panel key={figure.title} view={view} figure={figure} isLowest={at === figures.length - 1} />
        ))}
      </div>
      {slices.length > 1 && <p class="muted caption">The faint lines are for the other choices under "At".</p>}
      <Changes view={view} />
      <RowTable sweep={sweep} rows={slice.points.map(({ row }) => row)} />
      <p class="muted caption">{sweepKey(sweep).join(' ')}</p>
      <ul class="notes">
        {rowNotes(sweep).map((note) => (
          <li>{note}</li>
        ))}
      </ul>
    </section>
  );
}

export function SweepTab({ report: { sweep } }: Scene): VNode {
  return (
    <>
      {sweep?.isOutdated && (
        <p class="notice">
          This sweep is outdated: the model has been edited since. Sweep again to bring it up to date.
        </p>
      )}
      {sweep && <SweepPlots sweep={sweep.result} />}
    </>
  );
}

/** The page that `fpomdp sweep --report` writes. */
export function SweepPage({ sweep }: { sweep: SweepJson }): VNode {
  return (
    <>
      <header>
        <h1>{sweep.varied.length === 0 ? 'Sweep' : `Sweep of ${listed(sweep.varied)}`}</h1>
        <p class="muted facts">{listed([...new Set(sweep.rows.map(({ file }) => file))])}</p>
      </header>
      <SweepPlots sweep={sweep} />
    </>
  );
}
