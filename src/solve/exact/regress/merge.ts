// Model minimisation (Dean and Givan 1997), for one stage: it merges the signals that say the same about the next
// stage's blocks, and the blocks that no plan tells apart. Both are linear conditions, so they are tested on random
// probes: what agrees on two of those to 13 digits is equal. What is only nearly equal stays apart.

import { addScaled, dot, largestMagnitude } from '../../../model/vector-math.ts';
import { equalColumns } from '../../../model/equal-columns.ts';
import type { Layout } from '../../../model/layout.ts';
import { type Model, slotSize } from '../../../model/model.ts';
import { hasPenalties, rewardRange } from '../../../model/reward-range.ts';
import { packedRows } from '../../../model/rows.ts';
import { numbered, relabelled } from '../../../model/table-paths.ts';
import { type Table, tabulate } from '../../../model/table.ts';
import { checkDeadline } from '../../../support/deadline.ts';
import { type Random, seededRandom } from '../../../support/random.ts';
import type { ActionDynamics, SetDynamics } from '../dynamics.ts';
import { lookUpOrMake, oncePer } from '../../../support/memo.ts';
import { type DraftAction, type DraftSet, type DraftSignal, expectedAfter, type Regression } from './draft.ts';

const PROBE_TOLERANCE = 1e-13;
const PROBE_SEED = 1;
/** Small enough that the other chances of a step can bring it down to the probes' tolerance. */
const RARE_CHANCE = 1e-7;

/** Two numbers for each item. */
type Fingerprints = readonly [Float64Array, Float64Array];

interface MergedSignals {
  /** By outcome: one of its signals, and the ratio of the outcome's probability to that signal's. */
  readonly outcomes: readonly { readonly signal: DraftSignal; readonly weight: number }[];
  readonly outcomeOfSignal: readonly number[];
}

export function mergeDraft(regression: Regression, draft: DraftSet): SetDynamics {
  const random = seededRandom(PROBE_SEED);
  const blockPrints: Fingerprints = [new Float64Array(draft.blockCount), new Float64Array(draft.blockCount)];
  const printOf = rewardPrinter(regression.model, draft, random);
  const share = 1 / draft.actions.length;
  const merged = draft.actions.map((action) => {
    const rewardPrints = action.reward.map(printOf);
    for (const prints of blockPrints) addScaled(prints, rewardPrints, share * (0.5 + random()));
    return mergeSignals(regression, action, blockPrints, share, random);
  });

  const classes = clusters(regression.model, blockPrints);
  const coarse = relabelled(draft.partition, (block) => classes[block]);
  const gather = (values: Float64Array, factor: number): Float64Array => {
    const gathered = new Float64Array(coarse.leaves.length);
    for (let block = 0; block < gathered.length; block++) gathered[block] = factor * values[coarse.leaves[block]];
    return gathered;
  };
  const { model, next } = regression;
  const actions = draft.actions.map((action, at): ActionDynamics => ({
    action: action.action,
    reward: gather(action.reward, 1),
    outcomes: merged[at].outcomes.map(({ signal, weight }) => ({
      nextSet: signal.nextSet,
      backProject: (values) => gather(expectedAfter(action, signal, values), model.discount * weight),
    })),
    outcomeOf: next === null ? null : outcomeTable(model, action, merged[at].outcomeOfSignal),
  }));
  return { partition: numbered(coarse), blockCount: coarse.leaves.length, actions };
}

/** A number of size 1 at most for each reward. Scaled down beside a penalty, ordinary rewards would all seem equal. */
function rewardPrinter(model: Model, { actions }: DraftSet, random: Random): (reward: number) => number {
  if (hasPenalties(model)) {
    const prints = new Map<number, number>();
    return (reward) => lookUpOrMake(prints, reward, random);
  }
  const largest = largestMagnitude(actions.map(({ reward }) => reward)) || 1;
  return (reward) => reward / largest;
}

/** A probability that the probes can miss still counts where it may lead to a penalty, so then nothing is merged. */
const hasRarePenalties = oncePer((model: Model): boolean => {
  if (!hasPenalties(model)) return false;
  const { ordinary, largest } = rewardRange(model);
  const tables = new Set(model.actions.flatMap(({ transitions, sensors }) => [...transitions, ...sensors]));
  const isRare = (chance: number): boolean => chance < RARE_CHANCE && chance * largest > RARE_CHANCE * ordinary;
  return [...tables].some((table) => table?.leaves.some(({ probabilities }) => probabilities.some(isRare)));
});

/** Also adds what the action's signals say about each block to `blockPrints`. */
function mergeSignals(
  { model, next, deadline }: Regression,
  action: DraftAction,
  blockPrints: Fingerprints,
  share: number,
  random: Random,
): MergedSignals {
  const { signals } = action;
  const probe = (length: number): Float64Array => new Float64Array(length).map(() => 0.5 + random());
  const [left, otherLeft] = blockPrints.map((prints) => probe(prints.length));
  const rights = new Map<number, Float64Array[]>();
  const rightsFor = (set: number, layout: Layout): Float64Array[] =>
    lookUpOrMake(rights, set, () => blockPrints.map(() => probe(layout.sets[set].blockCount)));

  const signalPrints: Fingerprints = [new Float64Array(signals.length), new Float64Array(signals.length)];
  const masses = signals.map((signal, at) => {
    checkDeadline(deadline);
    const probed = rightsFor(signal.nextSet, next!).map((right) => expectedAfter(action, signal, right));
    probed.forEach((values, k) => addScaled(blockPrints[k], values, share * (0.5 + random())));
    const mass = dot(left, probed[0]);
    signalPrints[0][at] = mass === 0 ? 0 : dot(left, probed[1]) / mass;
    signalPrints[1][at] = mass === 0 ? 0 : dot(otherLeft, probed[0]) / mass;
    return mass;
  });

  const classes = clusters(model, signalPrints);
  const outcomes: { signal: DraftSignal; weight: number }[] = [];
  const outcomeOfSignal: number[] = [];
  classes.forEach((first, at) => {
    outcomeOfSignal[at] = first === at ? outcomes.push({ signal: signals[at], weight: 0 }) - 1 : outcomeOfSignal[first];
    if (masses[at] > 0) outcomes[outcomeOfSignal[at]].weight += masses[at] / masses[first];
  });
  return { outcomes, outcomeOfSignal };
}

/** For each item, the first that has the same fingerprint. */
function clusters(model: Model, prints: Fingerprints): Int32Array {
  if (hasRarePenalties(model)) return Int32Array.from(prints[0].keys());
  const { firsts, groups } = equalColumns(packedRows(prints), PROBE_TOLERANCE);
  return groups.map((group) => firsts[group]);
}

/** Tests only the slots on which the signals differ, since a visible variable often has one possible next value. */
function outcomeTable(model: Model, { seen, signals }: DraftAction, outcomes: readonly number[]): Table<number> {
  const varying = [...seen.keys()].filter((at) => signals.some(({ values }) => values[at] !== signals[0].values[at]));
  const byValues = new Map(
    signals.map(({ values }, signal) => [varying.map((at) => values[at]).join(), outcomes[signal]]),
  );
  const slots = varying.map((at) => seen[at]);
  const sizes = slots.map((slot) => slotSize(model, slot));
  return tabulate(slots, sizes, (values) => byValues.get(values.join()) ?? -1);
}
