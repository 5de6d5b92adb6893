import { ROW_SUM_TOLERANCE } from '../../model/conditional.ts';
import type { Diagram } from '../../model/diagram-store.ts';
import { certainly, type Distribution, uniformOver } from '../../model/model.ts';
import { sum } from '../../model/vector-math.ts';
import { NEGLIGIBLE_PROBABILITY } from '../../support/counts.ts';
import type { Span } from '../../support/finding.ts';
import { oncePer } from '../../support/memo.ts';
import { counted, rounded } from '../../support/words.ts';
import { normalise } from '../fixes.ts';
import type * as ast from '../generated/ast.ts';
import type { Scalar, WeightList } from '../syntax/rows.ts';
import { spanOf, textOf } from '../syntax/spans.ts';
import { STEPS } from '../work.ts';
import { describeValues } from './constants.ts';
import type { Domain, Member, Site } from './context.ts';
import { evaluate } from './evaluate.ts';
import { binomial, type Operand, outcomesOf, poisson, RandomNumber } from './random-numbers.ts';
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

export function evaluateBinomial(site: Site, call: ast.Reference): Diagram {
  const [first, second] = call.arguments;
  return site.diagrams.combine(evaluate(site, first), evaluate(site, second), (trials: number, value: number) => {
    if (!Number.isInteger(trials) || trials < 0) {
      const describe = (when: string): string =>
        `The number of trials is ${trials}${when}, but it must be a whole number from 0 up.`;
      return new Fault('value-range', spanOf(first), describe);
    }
    const chance = checkProbability(value, () => spanOf(second));
    return chance instanceof Fault ? chance : binomial(site, trials, chance);
  });
}

export function evaluatePoisson(site: Site, argument: ast.Expression): Diagram {
  return site.diagrams.map(evaluate(site, argument), (rate: number) => {
    if (rate >= -ROUNDING_TOLERANCE) return poisson(site, Math.max(0, rate));
    return new Fault('value-range', spanOf(argument), (when) => `The rate ${rounded(rate)} is negative${when}.`);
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

/** Every value that can occur must fit, however unlikely it is. Only a count that has no end stops at the largest. */
function weightsWithin(site: Site, target: Member, random: RandomNumber, node: ast.Expression): WeightList | Fault {
  const outcomes = outcomesOf(site, node, random);
  if (outcomes instanceof Fault) return outcomes;
  const { domain } = target;
  const largest = outcomes.has(Infinity) ? largestOf(domain) : Infinity;
  const values = [...outcomes.keys()].map((value) => Math.min(value, largest));
  const stranger = values.find((value) => !domain.positions.has(value));
  if (stranger !== undefined) {
    const canLimit = Number.isInteger(stranger) && typeof domain.values[0] === 'number';
    const advice = canLimit ? ' Give it more values, or limit the draw with min or max.' : '';
    return outOfRange(target, stranger === -Infinity ? 'ever smaller' : stranger, spanOf(node), advice);
  }
  const probabilities = [...outcomes.values()].map((chance) => (chance < NEGLIGIBLE_PROBABILITY ? 0 : chance));
  return { ...spanOf(node), values, probabilities };
}

/** Infinity if the values are not numbers. */
const largestOf = oncePer(({ values }: Domain): number =>
  typeof values[0] === 'number' ? (values as number[]).reduce((a, b) => Math.max(a, b)) : Infinity,
);

/** A value, a list of weights or a random number, as a distribution over the variable's values. */
export function distributionFor(
  site: Site,
  target: Member,
  operand: Operand,
  node: ast.Expression,
): Distribution | Fault {
  const { positions } = target.domain;
  const value = operand instanceof RandomNumber ? weightsWithin(site, target, operand, node) : operand;
  if (value instanceof Fault) return value;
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

function outOfRange({ name, domain }: Member, value: Scalar, span: Span, advice = ''): Fault {
  return new Fault(
    'value-range',
    span,
    (when) => `${name} cannot be ${value}${when}: its values are ${describeValues(domain)}.${advice}`,
  );
}
