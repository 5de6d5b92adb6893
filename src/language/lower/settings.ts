import type { Budget, Overrides, Requirement } from '../../model/problem.ts';
import type { Span } from '../../support/finding.ts';
import { LIMITS } from '../../support/limits.ts';
import { quoteName, suggestion } from '../../support/names.ts';
import { grouped, listed } from '../../support/words.ts';
import { typeOfScalar } from '../check/domain-types.ts';
import { declarationsOf, lineOf } from '../check/names.ts';
import { type Type, TYPE_WORDS } from '../check/types.ts';
import { LimitError } from '../findings.ts';
import type * as ast from '../generated/ast.ts';
import { nameSpan, propertySpan, spanOf } from '../syntax/spans.ts';
import { constantOf, numberOf, settle } from './constants.ts';
import type { Lowering } from './context.ts';

export interface Timing {
  readonly horizon: number | null;
  readonly discount: number;
  /** The `horizon` line, or the model's name if the horizon does not come from the file. */
  readonly horizonSpan: Span;
  readonly isOverridden: boolean;
}

/** Applies the overrides, and evaluates the other constants. */
export function lowerConstants(
  lowering: Lowering,
  source: ast.Source,
  overrides: Overrides,
  typeOf: (constant: ast.Constant) => Type,
): void {
  const constants = new Map(declarationsOf(source, 'Constant').map((constant) => [constant.name, constant]));
  for (const [name, value] of Object.entries(overrides.constants ?? {})) {
    const constant = constants.get(name.normalize());
    if (constant === undefined) {
      const declared = listed([...constants.keys()]) || 'none';
      const advice = suggestion(name, constants.keys(), quoteName) || ` It declares ${declared}.`;
      lowering.issues.add('unknown-constant', nameSpan(source), `The model has no constant ${name} to set.${advice}`);
    } else if (typeOf(constant) !== typeOfScalar(value) || (typeof value === 'number' && !Number.isFinite(value))) {
      const message = `${name} is ${TYPE_WORDS[typeOf(constant)]}, so it cannot be set to ${value}.`;
      lowering.issues.add('type', nameSpan(constant), message);
    } else lowering.constants.set(constant, value);
  }
  for (const constant of constants.values()) {
    lowering.work.at(constant, () => settle(lowering, null, (site) => constantOf(site, constant)));
  }
}

/** The one line of this kind, if there is any. */
function lineFor<Node extends ast.Setting | ast.Budget>(
  lowering: Lowering,
  nodes: readonly Node[],
  kind: Node['kind'],
): Node | undefined {
  const [first, ...others] = nodes.filter((node) => node.kind === kind);
  for (const other of others) {
    lowering.issues.add('duplicate', propertySpan(other, 'kind'), `This is already set, on line ${lineOf(first)}.`);
  }
  return first;
}

export function lowerTiming(lowering: Lowering, source: ast.Source, overrides: Overrides): Timing | null {
  const { issues } = lowering;
  const read = (kind: 'horizon' | 'discount'): { value: number | null | undefined; span: Span } => {
    const line = lineFor(lowering, declarationsOf(source, 'Setting'), kind);
    if (line === undefined || overrides[kind] !== undefined) return { value: overrides[kind], span: nameSpan(source) };
    return { value: numberOf(lowering, line.value) ?? NaN, span: spanOf(line) };
  };
  const { value: horizon = null, span: horizonSpan } = read('horizon');
  const { value: given, span } = read('discount');
  const discount = given ?? 1;
  if (issues.hasErrors) return null;
  if (horizon !== null && horizon > LIMITS.horizon) {
    throw new LimitError(`The horizon ${horizon} passes the limit of ${grouped(LIMITS.horizon)} stages.`, horizonSpan);
  }
  if (horizon !== null && !(Number.isInteger(horizon) && horizon >= 1)) {
    issues.add(
      'horizon',
      horizonSpan,
      `The horizon must be a whole number from 1 up, not ${horizon}. Leave it out for an infinite one.`,
    );
    return null;
  }
  if (!(discount >= 0 && discount <= 1))
    issues.add('discount', span, `The discount must be from 0 to 1, not ${discount}.`);
  else if (horizon === null && discount === 1) {
    issues.add(
      'discount',
      span,
      'With an infinite horizon and a discount of 1, the total reward need not be finite. Give a horizon, or a discount below 1.',
    );
  }
  return { horizon, discount, horizonSpan, isOverridden: overrides.horizon !== undefined };
}

export function lowerBudget(lowering: Lowering, source: ast.Source): Budget {
  const read = (kind: ast.Budget['kind']): number | null => {
    const line = lineFor(lowering, declarationsOf(source, 'Budget'), kind);
    const value = line === undefined ? null : numberOf(lowering, line.value);
    if (value !== null && !(Number.isSafeInteger(value) && value >= 1)) {
      lowering.issues.add('budget', spanOf(line!.value), `A budget must be a whole number from 1 up, not ${value}.`);
    }
    return value;
  };
  return { constraints: read('constraints'), marginal: read('marginal'), leaves: read('leaves') };
}

export function lowerRequirements(lowering: Lowering, source: ast.Source): Requirement[] {
  const positions = new Map(declarationsOf(source, 'Scheme').map(({ name }, at) => [name, at]));
  return declarationsOf(source, 'Requirement').map(({ scheme, fromStart, value }) => {
    const maxLoss = numberOf(lowering, value) ?? 0;
    if (maxLoss < 0) lowering.issues.add('budget', spanOf(value), 'A loss is never negative, so this cannot be met.');
    return { scheme: scheme === undefined ? null : positions.get(scheme)!, maxLoss, ...(fromStart && { fromStart }) };
  });
}
