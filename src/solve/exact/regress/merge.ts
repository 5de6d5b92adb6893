// Merges the signals that say the same about the next stage's blocks, and the blocks that no plan tells apart. Both
// are linear conditions, so they are tested on random probes: what agrees on two of those to 13 digits is equal.

import { addScaled, dot } from '../../../model/vector-math.ts';
import type { Layout } from '../../../model/layout.ts';
import { type Model, slotSize } from '../../../model/model.ts';
import { numbered, relabelled } from '../../../model/table-paths.ts';
import { type Table, tabulate } from '../../../model/table.ts';
import { checkDeadline } from '../../../support/deadline.ts';
import { type Random, seededRandom } from '../../../support/random.ts';
import type { ActionDynamics, SetDynamics } from '../dynamics.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import { type DraftAction, type DraftSet, type DraftSignal, expectedAfter, type Regression } from './draft.ts';

const PROBE_TOLERANCE = 1e-13;
const PROBE_SEED = 1;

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
  const largest = draft.actions.reduce(
    (most, { reward }) => reward.reduce((m, r) => Math.max(m, Math.abs(r)), most),
    0,
  );
  const share = 1 / draft.actions.length;
  const merged = draft.actions.map((action) => {
    for (const prints of blockPrints) addScaled(prints, action.reward, (share * (0.5 + random())) / (largest || 1));
    return mergeSignals(regression, action, blockPrints, share, random);
  });

  const classes = clusters(blockPrints);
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

/** Also adds what the action's signals say about each block to `blockPrints`. */
function mergeSignals(
  { next, deadline }: Regression,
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

  const classes = clusters(signalPrints);
  const outcomes: { signal: DraftSignal; weight: number }[] = [];
  const outcomeOfSignal: number[] = [];
  classes.forEach((first, at) => {
    outcomeOfSignal[at] = first === at ? outcomes.push({ signal: signals[at], weight: 0 }) - 1 : outcomeOfSignal[first];
    if (masses[at] > 0) outcomes[outcomeOfSignal[at]].weight += masses[at] / masses[first];
  });
  return { outcomes, outcomeOfSignal };
}

/** For each item, the first that has the same fingerprint. Sorting, unlike rounding, never parts near neighbours. */
function clusters(prints: Fingerprints): Int32Array {
  const runs = (items: number[], keys: Float64Array): number[][] => {
    const groups: number[][] = [];
    items.sort((a, b) => keys[a] - keys[b]);
    items.forEach((item, at) => {
      if (at === 0 || keys[item] - keys[items[at - 1]] > PROBE_TOLERANCE) groups.push([]);
      groups.at(-1)!.push(item);
    });
    return groups;
  };
  const firsts = new Int32Array(prints[0].length);
  for (const group of runs([...firsts.keys()], prints[0]).flatMap((run) => runs(run, prints[1]))) {
    const first = group.reduce((least, item) => Math.min(least, item));
    for (const item of group) firsts[item] = first;
  }
  return firsts;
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
