import type { VNode } from 'preact';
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
  const columns: TableProps['columns'] = [
    [COST_AXES.constraints, ({ costs }) => <Count count={costs.constraints} />],
    [COST_AXES.numbers, ({ costs }) => <Count count={costs.numbers} />],
    ...(Object.keys(titles) as LossKind[])
      .filter((kind) => props.points.some(({ losses }) => losses[kind] !== null))
      .map((kind) => [titles[kind], ({ losses }: CostPoint) => <Loss figure={losses[kind]} />] as const),
  ];
  return (
    <>
      <SchemeTable label="The points" columns={columns} {...props} />
      <p class="muted caption">
        {props.points.some(({ isVaried }) => isVaried) &&
          'Where ours is a scheme for each vector, what is listed is one scheme that contains them all, and may cost more. '}
        The measured loss is from the model's initial belief, with a 95 % interval where it is sampled. A dash is a
        figure that was not computed.
      </p>
    </>
  );
}

export function RivalTable(props: Props): VNode | null {
  if (props.points.length < 2) return null;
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
      <h2>At equal budget, with the mean distance by which each choice moves a belief</h2>
      <SchemeTable label="At equal budget" columns={columns} {...props} />
    </section>
  );
}
