import { AstUtils } from 'langium';
import * as ast from '../generated/ast.ts';
import { lessonFor } from '../keywords.ts';
import { declarationsOf } from './names.ts';

/** What was probably meant by a word that is no slip for a declared name, or undefined. */
export function adviceOnWord(reference: ast.Reference): string | undefined {
  const { name, called, $container, $containerProperty } = reference;
  if ($containerProperty === 'target') {
    return /^(?:reward|cost)$/.test(name) ? `A ${name} takes no \`=\`: ${lessonFor(name).example}` : undefined;
  }
  if (called) {
    if (/^(?:sum|product|all|any)$/.test(name)) return `It runs over an index: ${lessonFor(name).example}`;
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
