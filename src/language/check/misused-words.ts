import { AstUtils } from 'langium';
import { suggestion } from '../../support/names.ts';
import { AGGREGATES } from '../builtins.ts';
import * as ast from '../generated/ast.ts';
import { lessonFor } from '../keywords.ts';
import { declarationsOf, localsAt } from './names.ts';

/** What was probably meant by a word that is no slip for one of the `known` names, or undefined. */
export function adviceOnWord(reference: ast.Reference, known: () => readonly string[]): string | undefined {
  const { name, called, $container, $containerProperty } = reference;
  if ($containerProperty === 'target') {
    if (/^(?:reward|cost)$/.test(name)) return `A ${name} takes no \`=\`: ${lessonFor(name).example}`;
    return suggestion(name, known()) === '' ? adviceOnLocalName(reference) : undefined;
  }
  if (isBeforeItsLoop(reference)) return 'A loop after a marginal needs a comma before the next marginal.';
  if (loopInBraces(reference)) {
    return (
      'Braces hold no loop: they list each value, as in {0: 0.2, 1: 0.8}. ' +
      'For a count, write binomial(n, p), poisson(rate) or sum(i in 1..N: bernoulli(...)).'
    );
  }
  if (called) {
    if (AGGREGATES.includes(name)) return `It runs over an index: ${lessonFor(name).example}`;
    const isDistribution = /^(?:categorical|discrete|multinomial|choice)$/i.test(name);
    return isDistribution ? 'A distribution lists its values: {left: 0.2, right: 0.8}.' : undefined;
  }
  if (ast.isSetting($container) && /^inf(?:inite|inity)?$/i.test(name)) {
    return 'For an infinite horizon, leave this line out.';
  }
  if ($containerProperty === 'guard' && /^(?:_|default|otherwise)$/.test(name)) return 'For all the rest, write else.';
  if (ast.isRange($container) && /^(?:int|integer|real|float|double|number|enum|string)$/i.test(name)) {
    return 'A type lists its values: bool, {low, high} or 0..3.';
  }
  const actions = declarationsOf(AstUtils.findRootNode(reference) as ast.Source, 'Action');
  const isAction = name === 'action' || actions.some((action) => action.name === name);
  return isAction ? "An expression cannot read the action. Put what depends on it in that action's block." : undefined;
}

/** The braces of `{k in 0..N: ...}`, given its first `k`. */
export function loopInBraces({ $container: test, $containerProperty }: ast.Reference): ast.Weights | undefined {
  if ($containerProperty !== 'element' || test.$containerProperty !== 'key') return undefined;
  const braces = (test.$container as ast.Weight).$container;
  return braces.entries.length === 1 ? braces : undefined;
}

/** For `p = 0.1 * i`, by which other languages name a part of a formula. */
function adviceOnLocalName(target: ast.Reference): string | undefined {
  if (target.primed || target.indices.length > 0 || (target.$container as ast.Assignment).operator !== '=')
    return undefined;
  const indices = localsAt(target).map(({ name }) => name);
  const head = indices.length === 0 ? target.name : `${target.name}(${indices.join(', ')})`;
  return `A block sets only variables. To name a part of a formula, write def ${head} = ... outside the block.`;
}

/** For the first `i` of `{A[i]} for i in 1..N {B, C}`, whose loop belongs to the second marginal. */
function isBeforeItsLoop(reference: ast.Reference): boolean {
  const marginal = AstUtils.getContainerOfType(reference, ast.isMarginal);
  const next = marginal?.$container.parts[marginal.$containerIndex! + 1];
  return ast.isLoop(next) && next.indices.some(({ name }) => name === reference.name);
}
