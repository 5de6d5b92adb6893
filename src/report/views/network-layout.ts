// Where the parts of a two-slice network go. A variable keeps its row in both slices, and in every action's drawing,
// which a general graph layout would not grant.
import type { Marginal } from '../../model/approximation.ts';
import { type Model, variableAt } from '../../model/model.ts';
import { currentSlot, nextSlot, observationSlot, type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import { numberText } from '../../present/numbers.ts';
import { signOf } from '../../present/solution.ts';
import { excerpt } from '../../support/words.ts';
import type { ActionNetwork, Arc, Correlations } from './networks.ts';

export const NODE_HEIGHT = 20;
const ROW = 27;
const TOP = 36;
const MARGIN = 3;
const LANE = 12;
export const MAX_BANDS = 6;
const SLICE_GAP = 76;
const LOOP_ROOM = 26;
const SENSOR_GAP = 34;

/** `x` is the left edge, and `y` the middle. */
export interface NodeBox {
  readonly slot: Slot | 'reward';
  readonly label: string;
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

/** A marginal, as an upright bar with a stub to each of its variables. */
export interface Band {
  readonly marginal: Marginal;
  readonly isKept: boolean;
  readonly x: number;
  /** The edge of the slice, where the stubs end. */
  readonly edge: number;
  readonly ys: readonly number[];
}

interface NetworkLayout {
  readonly width: number;
  readonly height: number;
  readonly headings: readonly { readonly text: string; readonly x: number }[];
  readonly nodes: readonly NodeBox[];
  readonly paths: readonly { readonly d: string; readonly arc: Arc }[];
  readonly bands: readonly Band[];
}

/** Marginals whose rows do not overlap share a lane. */
function lanesOf(
  side: Correlations | null,
  variables: readonly number[],
): (Pick<Band, 'marginal' | 'isKept' | 'ys'> & { lane: number })[] {
  const lanes: number[][][] = [];
  const marginals = side === null ? [] : [...side.kept.slice(0, MAX_BANDS), ...side.dropped];
  return marginals.flatMap((marginal) => {
    if (!marginal.every((variable) => variables.includes(variable))) return [];
    const ys = marginal.map((variable) => TOP + ROW * variables.indexOf(variable));
    let lane = lanes.findIndex((taken) => taken.every((other) => other.at(-1)! < ys[0] || ys.at(-1)! < other[0]));
    if (lane < 0) lane = lanes.push([]) - 1;
    lanes[lane].push(ys);
    return { marginal, isKept: side!.kept.includes(marginal), ys, lane };
  });
}

function pathOf(from: NodeBox, to: NodeBox): string {
  const right = from.x + from.width;
  if (to.slot === 'reward') {
    const [middle, top] = [to.x + to.width / 2, to.y - NODE_HEIGHT / 2];
    if (slotKind(from.slot as Slot) === 'observation') {
      return `M${right},${from.y}h4q4,0 4,8V${to.y - 8}q0,8 -8,8H${to.x + to.width}`;
    }
    const [start, end] = right < middle ? [right, middle - 8] : [from.x, middle + 8];
    return `M${start},${from.y}C${end},${from.y} ${end},${Math.min(top, from.y + 8)} ${end},${Math.min(top - 6, from.y + 30)}V${top}`;
  }
  if (from.x === to.x) {
    const bulge = right + Math.min(LOOP_ROOM + 4, 14 + Math.abs(to.y - from.y) / 8);
    // Off the middle, where the arcs to observations leave.
    const offset = 6 * Math.sign(to.y - from.y);
    return `M${right - 2},${from.y + offset}C${bulge},${from.y + offset} ${bulge},${to.y - offset} ${right - 2},${to.y - offset}`;
  }
  const middle = (right + to.x) / 2;
  return `M${right},${from.y}C${middle},${from.y} ${middle - 8},${to.y} ${to.x},${to.y}`;
}

export function networkLayout(
  model: Model,
  network: ActionNetwork,
  textWidth: (text: string) => number,
): NetworkLayout {
  const { variables, observations, arcs, fixedReward } = network;
  const labelOf = (slot: Slot): string =>
    excerpt(variableAt(model, slot).name) + (slotKind(slot) === 'next' ? '′' : '');
  const widthOf = (slots: readonly Slot[]): number => 16 + Math.max(24, ...slots.map(labelOf).map(textWidth));
  const width = widthOf(variables.map(nextSlot));
  const [before, after] = [network.before, network.after].map((side) => lanesOf(side, variables));
  const roomFor = (bands: typeof before): number => LANE * Math.max(1, ...bands.map(({ lane }) => lane + 1)) + 4;
  const hasLoops = arcs.some(({ from, to }) => to !== 'reward' && slotKind(from) === 'next' && slotKind(to) === 'next');
  const now = MARGIN + roomFor(before);
  const next = now + width + SLICE_GAP;
  const lanesStart = next + width + (hasLoops ? LOOP_ROOM : 0);
  const seen = lanesStart + roomFor(after) + SENSOR_GAP;
  const seenWidth = widthOf(observations.map(observationSlot));

  const column = (slots: readonly Slot[], x: number, own: number, firstRow = 0): NodeBox[] =>
    slots.map((slot, row) => ({ slot, label: labelOf(slot), x, y: TOP + ROW * (firstRow + row), width: own }));
  const rows = Math.max(variables.length, observations.length);
  const noun = model.objective;
  const rewardLabel = fixedReward === null ? noun : `${noun} ${numberText(signOf(model) * fixedReward, 4)}`;
  // Observations stand level with what they observe, as far as there is room.
  const observed = arcs.flatMap(({ from, to }) =>
    to !== 'reward' && slotKind(to) === 'observation' ? variables.indexOf(slotVariable(from)) : [],
  );
  const level = observed.reduce((sum, row) => sum + row / observed.length, 0) - (observations.length - 1) / 2;
  const firstSeenRow = Math.max(0, Math.min(rows - observations.length, level));
  const hasReward = fixedReward !== 0;
  const rewardWidth = textWidth(rewardLabel) + 20;
  const reward = { x: now + width + (SLICE_GAP - rewardWidth) / 2, y: TOP + ROW * rows + 6, width: rewardWidth };
  const nodes = [
    ...column(variables.map(currentSlot), now, width),
    ...column(variables.map(nextSlot), next, width),
    ...column(observations.map(observationSlot), seen, seenWidth, firstSeenRow),
    ...(hasReward ? [{ slot: 'reward' as const, label: rewardLabel, ...reward }] : []),
  ];
  const boxes = new Map(nodes.map((node) => [node.slot, node]));
  return {
    width: (observations.length > 0 ? seen + seenWidth + 10 : seen - SENSOR_GAP) + MARGIN,
    height: (hasReward ? reward.y : TOP + ROW * (rows - 1)) + NODE_HEIGHT / 2 + MARGIN,
    headings: [
      { text: 'before', x: now + width / 2 },
      { text: 'after', x: next + width / 2 },
      ...(observations.length > 0 ? [{ text: 'observed', x: seen + seenWidth / 2 }] : []),
    ],
    nodes,
    paths: arcs.map((arc) => ({ arc, d: pathOf(boxes.get(arc.from)!, boxes.get(arc.to)!) })),
    bands: [
      ...before.map((band) => ({ ...band, x: now - LANE * (band.lane + 1), edge: now })),
      ...after.map((band) => ({ ...band, x: lanesStart + LANE * (band.lane + 1), edge: next + width })),
    ],
  };
}
