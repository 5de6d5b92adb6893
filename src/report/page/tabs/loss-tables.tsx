import type { VNode } from 'preact';
import { countText, numberText } from '../../../present/numbers.ts';
import type { CostPoint, Figure, LossKind } from '../../views/trade-offs.ts';
import { Marginals } from '../controls.tsx';
import type { PointAction } from './loss-chart.tsx';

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
      {numberText(figure.value, 3)}
      <div class="muted">{`${low} to ${high}`}</div>
    </td>
  );
}

function Scheme({ point, action }: { point: CostPoint; action: PointAction | null }): VNode {
  return (
    <td class="scheme">
      <Marginals text={point.scheme} />{' '}
      {action && (
        <button class="link" aria-label={`${action.verb} ${point.scheme}`} onClick={action.run}>
          {action.verb}
        </button>
      )}
    </td>
  );
}

export function PointTable({ points, titles, actionOf }: Props & { titles: Record<LossKind, string> }): VNode {
  return (
    <>
      <div class="scrolls">
        <table aria-label="The points">
          <thead>
            <tr>
              <th>Choice</th>
              <th class="number">Constraints</th>
              <th class="number">Numbers stored</th>
              {Object.values(titles).map((title) => (
                <th class="number">{title}</th>
              ))}
              <th>Scheme</th>
            </tr>
          </thead>
          <tbody>
            {points.map((point) => (
              <tr>
                <td>{point.name}</td>
                <Count count={point.costs.constraints} />
                <Count count={point.costs.numbers} />
                {Object.keys(titles).map((kind) => (
                  <Loss figure={point.losses[kind as LossKind]} />
                ))}
                <Scheme point={point} action={actionOf(point)} />
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="muted caption">
        {points.some(({ series }) => series === 'ours') &&
          'Ours is a scheme for each vector. What is listed is one scheme that contains them all, and may cost more. '}
        The measured loss is from the model's initial belief. A dash is a figure that was not computed.
      </p>
    </>
  );
}

export function RivalTable({ points, actionOf }: Props): VNode | null {
  if (points.length < 2) return null;
  const measures = ['kl', 'l1', 'l2'] as const;
  return (
    <section>
      <h2>At equal budget, with the mean distance by which each choice moves a belief</h2>
      <div class="scrolls">
        <table>
          <thead>
            <tr>
              <th>Choice</th>
              {measures.map((measure) => (
                <th class="number">{measure.toUpperCase()}</th>
              ))}
              <th class="number">Measured loss</th>
              <th>Scheme</th>
            </tr>
          </thead>
          <tbody>
            {points.map((point) => (
              <tr>
                <td>{point.name}</td>
                {measures.map((measure) => (
                  <td class="number">{point.distances ? numberText(point.distances[measure], 4) : UNKNOWN}</td>
                ))}
                <Loss figure={point.losses.measured} />
                <Scheme point={point} action={actionOf(point)} />
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
