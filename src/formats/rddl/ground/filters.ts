// Predicate pushdown for aggregates. In `sum_{?x, ?y, ?z} LINK(?x, ?y) ^ …`, a pair without a link adds nothing
// whatever ?z is, so the loop over ?z need not run. Sparse relations are then grounded in about their own size.

import type { Domain } from '../check/domain.ts';
import { FOLDS, OPERATIONS } from '../operations.ts';
import type { Aggregate, Expression } from '../syntax/tree.ts';

/** By the last of the aggregate's variables that each reads: the non-fluents without which a tuple does not count. */
export function filtersOf({ name, bindings, body }: Aggregate, { fluents }: Domain): Expression[][] {
  const filters = bindings.map((): Expression[] => []);
  const fold = name.text === 'avg' ? undefined : FOLDS.get(name.text);
  if (fold === undefined) return filters;
  for (const needed of neededBy(body, OPERATIONS.get(fold)!.identity!)) {
    if (needed.kind !== 'reference' || fluents.get(needed.name.text)?.role !== 'non-fluent') continue;
    const variables = needed.operands.flatMap((operand) => (operand.kind === 'variable' ? operand.text : []));
    if (variables.length < needed.operands.length) continue;
    const last = bindings.findLastIndex(({ variable }) => variables.includes(variable.text));
    if (last < bindings.length - 1) filters[Math.max(last, 0)].push(needed);
  }
  return filters;
}

/** Parts of the expression, any of which makes it `neutral` by being 0. */
function neededBy(expression: Expression, neutral: number): Expression[] {
  if (expression.kind !== 'call') return neutral === 0 ? [expression] : [];
  const { name, operands } = expression;
  if (neutral === 0 && ['^', '*', '-'].includes(name.text)) return operands.flatMap((operand) => neededBy(operand, 0));
  const otherwise = name.text === 'if' ? operands[2] : undefined;
  const isNeutral = name.text === '=>' ? neutral === 1 : otherwise?.kind === 'literal' && otherwise.value === neutral;
  return isNeutral ? neededBy(operands[0], 0) : [];
}
