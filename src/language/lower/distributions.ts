import { ROW_SUM_TOLERANCE } from '../../model/conditional.ts';
import type { Diagram } from '../../model/diagram-store.ts';
import { certainly, type Distribution, uniformOver } from '../../model/model.ts';
import { sum } from '../../model/vector-math.ts';
import type { Span } from '../../support/finding.ts';
import { counted, rounded } from '../../support/words.ts';
import { normalise } from '../fixes.ts';
import type * as ast from '../generated/ast.ts';
import type { Scalar, WeightList } from '../syntax/rows.ts';
import { spanOf, textOf } from '../syntax/spans.ts';
import { STEPS } from '../work.ts';
import { describeValues } from './constants.ts';
import type { Member, Site } from './context.ts';
import { evaluate } from './evaluate.ts';
import { Fault, joinAll } from './values.ts';

/** What arithmetic such as `1 - 0.9 - 0.1` may miss 0 or 1 by. */
const ROUNDING_TOLERANCE = 1e-12;
/** What adding one more probability may put a sum off by. */
const ROUNDING_PER_TERM = 1e-15;

function checkProbability(value: number, span: () => Span): number | Fault {
  if (value >= -ROUNDING_TOLERANCE && value <= 1 + ROUNDING_TOLERANCE) return Math.min(1, Math.max(0, value));
  const shown = rounded(value) === '1' ? value : rounded(value);
  return new Fault('probability-range', span(), (when) => `The probability ${shown} is outside [0, 1]${when}.`);
}

/** The list, or its fault. A wrong sum comes before a weight above 1, since rescaling mends both. */
export function checkWeights(site: Site, list: WeightList, spanAt: (entry: number) => Span): WeightList | Fault {
  const total = sum(list.probabilities);
  const negative = list.probabilities.findIndex((probability) => probability < -ROUNDING_TOLERANCE);
  if (negative >= 0) return checkProbability(list.probabilities[negative], () => spanAt(negative)) as Fault;
  if (Math.abs(total - 1) <= ROW_SUM_TOLERANCE) return list;
  const describe = (when: string): string => `The probabilities sum to ${rounded(total)}, not 1${when && `,${when}`}.`;
  return new Fault('distribution-sum', list, describe, () => normalise(site.lowering.text, list));
}

export function evaluateBernoulli(site: Site, argument: ast.Expression): Diagram {
  const span = spanOf(argument.$container!);
  return site.diagrams.map(evaluate(site, argument), (value: number) => {
    const chance = checkProbability(value, () => spanOf(argument));
    return chance instanceof Fault ? chance : { ...span, values: [false, true], probabilities: [1 - chance, chance] };
  });
}

/** The values of all the expressions, as one list at each joint value. */
function evaluateList(site: Site, nodes: readonly ast.Expression[]): Diagram {
  const { diagrams, lowering } = site;
  const items = nodes.map((node) => diagrams.map(evaluate(site, node), (value: Scalar) => [value]));
  return joinAll(items, (left, right) =>
    diagrams.combine(left, right, (a: Scalar[], b: Scalar[]) => {
      lowering.work.spend(Math.floor(STEPS.listItem * (a.length + b.length)));
      return a.concat(b);
    }),
  );
}

export function evaluateUniform(site: Site, call: ast.Reference): Diagram {
  if (call.arguments.length === 0) return site.diagrams.of(null);
  const span = spanOf(call);
  return site.diagrams.map(evaluateList(site, call.arguments), (listed: Scalar[]) => {
    const values = [...new Set(listed)];
    return { ...span, values, probabilities: values.map(() => 1 / values.length) };
  });
}

export function evaluateWeights(site: Site, node: ast.Weights): Diagram {
  const { entries } = node;
  reportRepeatedKeys(site, entries);
  const span = spanOf(node);
  const parts = evaluateList(site, [
    ...entries.map(({ key }) => key),
    ...entries.map(({ probability }) => probability),
  ]);
  return site.diagrams.map(parts, (list: Scalar[]) => {
    const [values, probabilities] = [list.slice(0, entries.length), list.slice(entries.length) as number[]];
    return checkWeights(site, { ...span, values, probabilities }, (entry) => spanOf(entries[entry].probability));
  });
}

/** Keys that are computed may meet, as at the edge of a grid, and then add up. The same key twice is a slip. */
function reportRepeatedKeys({ lowering }: Site, entries: readonly ast.Weight[]): void {
  const seen = new Set<string>();
  for (const { key } of entries) {
    const text = textOf(key);
    if (seen.has(text)) lowering.issues.add('duplicate', spanOf(key), `${text} already has a probability here.`);
    seen.add(text);
  }
}

/** A value or a list of weights, as a distribution over the variable's values. */
export function distributionFor(
  target: Member,
  value: Scalar | WeightList | null,
  node: ast.Expression,
): Distribution | Fault {
  const { positions } = target.domain;
  if (value === null) return uniformOver(positions.size);
  if (typeof value !== 'object') {
    return positions.has(value) ? certainly(positions.get(value)!) : outOfRange(target, value, spanOf(node));
  }
  const { values, probabilities } = value;
  if (values === null && probabilities.length !== positions.size) {
    const found = counted(probabilities.length, 'probability', 'probabilities');
    return new Fault(
      'table-row',
      value,
      () => `This row has ${found}, but ${target.name} has ${counted(positions.size, 'value')}.`,
    );
  }
  const weights = new Map<number, number>();
  for (const [entry, probability] of probabilities.entries()) {
    const position = values === null ? entry : positions.get(values[entry]);
    // A number may step outside its range where it has no chance, as in `{X + 1: if X < 6 then p else 0, ...}`.
    if (position === undefined && (probability > 0 || typeof values![entry] !== 'number')) {
      return outOfRange(target, values![entry], value);
    }
    if (probability > 0) weights.set(position!, (weights.get(position!) ?? 0) + probability);
  }
  const support = [...weights.keys()].sort((a, b) => a - b);
  const total = support.reduce((sum, position) => sum + weights.get(position)!, 0);
  // Leaving a sum that is off only by rounding keeps the numbers as they were written.
  const scale = Math.abs(total - 1) < ROUNDING_PER_TERM * support.length && support.length > 1 ? 1 : total;
  return { values: support, probabilities: support.map((position) => weights.get(position)! / scale) };
}

function outOfRange({ name, domain }: Member, value: Scalar, span: Span): Fault {
  return new Fault(
    'value-range',
    span,
    (when) => `${name} cannot be ${value}${when}: its values are ${describeValues(domain)}.`,
  );
}
