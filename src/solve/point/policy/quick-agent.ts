// A policy over listed states is worth having only if its agent is small and quick. The listing shows whether it will be.

import { readingWork } from '../../../monitor/inference/reading-work.ts';
import { TooLargeError } from '../../../support/errors.ts';
import { countText } from '../../../support/words.ts';
import { tableOfCodes } from '../listing/code-table.ts';
import { sizeOfVariables, variablesOf } from '../listing/frame.ts';
import { type Listing, mostHiddenStates } from '../listing/listing.ts';
import { TUNING } from '../tuning.ts';

export function requireQuickAgent(listing: Listing): void {
  const { model, groups, hidden, lasting } = listing;
  const { mostMultiplications, actionsTried } = TUNING.agent;
  const { size, hiddenCodes, actions } = groups.reduce((one, other) => (other.size > one.size ? other : one));
  const refusal = new TooLargeError(
    `A policy over ${countText(size)} hidden states would be too large or too slow to run. --method point tries anyway.`,
  );
  if (size > mostHiddenStates(model)) throw refusal;
  // A monitor weighs all joint values at the cost of its own update. Only a part of them takes it a long chain of tests.
  const lastingHidden = variablesOf(hidden).filter((variable) => lasting.has(variable));
  if (size === sizeOfVariables(listing, lastingHidden)) return;
  const finest = tableOfCodes(
    listing,
    hidden,
    hiddenCodes,
    new Int32Array(size).map((_, state) => state),
  );
  const step = Math.ceil(actions.length / actionsTried);
  for (let at = 0; at < actions.length; at += step) {
    if (readingWork(model, model.actions[actions[at]], finest) > mostMultiplications) throw refusal;
  }
}
