// SARSOP looks up the elements that it knows and never sees the others, so files in use carry some of their own.

import { XmlElement } from '@rgrove/parse-xml';
import type { Element } from './xml.ts';

/** Each states a part of the model, so none can be passed over, in whichever case and wherever it stands. */
const CONTENT = (
  'Discount Variable StateVar ObsVar ActionVar RewardVar ValueEnum NumValues InitialStateBelief ' +
  'StateTransitionFunction ObsFunction RewardFunction CondProb Func Var Parent Parameter Entry Instance ProbTable ' +
  'ValueTable DAG Node Edge Terminal SubDAG SubDAGTemplate'
)
  .toLowerCase()
  .split(' ');

function holdsContent(element: Element): boolean {
  const pending = [element];
  for (const { name, children } of pending) {
    if (CONTENT.includes(name.toLowerCase())) return true;
    for (const child of children) if (child instanceof XmlElement) pending.push(child);
  }
  return false;
}

/** The warning for an element that is no part of POMDPX. Null if it is or holds a part of the model. */
export function excuseForeign(element: Element): string | null {
  if (holdsContent(element)) return null;
  const advice = /horizon/i.test(element.name) ? ' The horizon stays infinite, unless you pass --horizon.' : '';
  return `<${element.name}> is no part of POMDPX. It is not read, as in SARSOP.${advice}`;
}
