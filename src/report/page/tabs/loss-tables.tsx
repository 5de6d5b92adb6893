import type { VNode } from 'preact';
import { sentences } from '../../../present/lists.ts';
import { distanceText, numberText } from '../../../present/numbers.ts';
import type { Distances } from '../../../evaluate/measurements.ts';
import { countText } from '../../../support/words.ts';
import { COST_AXES, type CostPoint, type Figure, type LossKind } from '../../views/trade-offs.ts';
import { Marginals, textWidth, useWidth } from '../controls.tsx';
import { Explained } from '../glossary.tsx';
import type { PointAction } from './loss-chart.tsx';

const COLUMN_WIDTH = 72;
const UNKNOWN = '–';

interface Props {
  readonly points: readonly CostPoint[];
  readonly actionOf: (point: CostPoint) => PointAction | null;
}

function Count({ count }: { count: number | null }): VNode {
  return <td class="number">{count === null ? UNKNOWN : countText(count)}</td>;
}

function Loss({ figure }: { figure: Figure | null }): VNode {
  if (!figure?.interval) return <td class="number">{figure?.text ?? UNKNOWN}</td>;
  const [low, high] = figure.interval.map((end) => numberText(end, 2));
  return (
    <td class="number" title={figure.text}>
      {numberText(figure.value, 3)} <span class="muted">{`(${low} to ${high})`}</span>
    </td>
  );
}

interface TableProps extends Props {
  readonly label: string;
  /** The figures, by the titles of their columns. */
  readonly columns: readonly (readonly [string, (point: CostPoint) => VNode])[];
}

/** A scheme that would not fit beside its figures goes above them. */
function SchemeTable({ label, columns, points, actionOf }: TableProps): VNode {
  const [holder, width] = useWidth<HTMLDivElement>();
  const widest = Math.max(...points.map(({ scheme }) => textWidth(scheme)));
  const isBeside = Math.min(widest, 400) + COLUMN_WIDTH * (columns.length + 2) <= width;
  const scheme = (point: CostPoint): VNode => {
    const action = actionOf(point);
    return (
      <td colSpan={isBeside ? 1 : columns.length}>
        {!isBeside && <strong>{`${point.name}: `}</strong>}
        <Marginals text={point.scheme} />{' '}
        {action && (
          <button class="link" aria-label={`${action.verb} ${point.scheme}`} onClick={action.run}>
            {action.verb}
          </button>
        )}
      </td>
    );
  };
  return (
    <div class="scrolls" ref={holder}>
      <table aria-label={label}>
        <thead>
          <tr>
            {isBeside && <th>Choice</th>}
            {columns.map(([title]) => (
              <th class="number">
                <Explained text={title} />
              </th>
            ))}
            {isBeside && <th>Scheme</th>}
          </tr>
        </thead>
        {points.map((point) => (
          <tbody>
            {!isBeside && <tr>{scheme(point)}</tr>}
            <tr>
              {isBeside && <th scope="row">{point.name}</th>}
              {columns.map(([, cell]) => cell(point))}
              {isBeside && scheme(point)}
            </tr>
          </tbody>
        ))}
      </table>
    </div>
  );
}

export function PointTable({ titles, ...props }: Props & { titles: Record<LossKind, string> }): VNode {
  const kinds = (Object.keys(titles) as LossKind[]).filter((kind) => props.points.some(({ losses }) => losses[kind]));
  const figures = props.points.flatMap(({ losses }) => kinds.map((kind) => losses[kind]));
  const columns: TableProps['columns'] = [
    [COST_AXES.constraints, ({ costs }) => <Count count={costs.constraints} />],
    [COST_AXES.numbers, ({ costs }) => <Count count={costs.numbers} />],
    ...kinds.map((kind) => [titles[kind], ({ losses }: CostPoint) => <Loss figure={losses[kind]} />] as const),
  ];
  return (
    <>
      <SchemeTable label="The points" columns={columns} {...props} />
      <p class="muted caption">
        {sentences(
          "The measured loss is from the model's start.",
          figures.some((figure) => figure?.interval) && 'Brackets hold its 95 % interval.',
          figures.some((figure) => figure !== null && figure.value < 0) &&
            'A loss below 0 is luck, or the scheme does better than the agent that it was measured against.',
          figures.includes(null) && 'A dash is a figure that was not computed.',
        )}
      </p>
    </>
  );
}

export function RivalTable(props: Props): VNode | null {
  // Without the distances it would only repeat rows of the table above.
  if (props.points.filter(({ distances }) => distances !== null).length < 2) return null;
  const distance = (measure: keyof Distances, { distances }: CostPoint): VNode => (
    <td class="number">{distances ? distanceText(distances[measure]) : UNKNOWN}</td>
  );
  const columns: TableProps['columns'] = [
    ['KL', (point) => distance('kl', point)],
    ['L1', (point) => distance('l1', point)],
    ['L2', (point) => distance('l2', point)],
    ['Measured loss', ({ losses }) => <Loss figure={losses.measured} />],
  ];
  return (
    <section>
      <h2>Does a smaller change in the belief lose less?</h2>
      <p class="muted caption">
        Each row is a choice at the same budget. KL, L1 and L2 say how far its scheme moves a belief, on average.
      </p>
      <SchemeTable label="At equal budget" columns={columns} {...props} />
    </section>
  );
}
