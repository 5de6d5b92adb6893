// An action's observations at the arrivals of one sight. Their joint values are listed while there are few for each
// arrival. Otherwise the sensor is wide, and keeps one factor for each observation variable.

import { codingOf } from '../../../model/flat-numbering.ts';
import type { SparseMatrix } from '../../../model/flat-matrix.ts';
import { RowExpander } from '../../../model/flat-row.ts';
import type { Action } from '../../../model/model.ts';
import { variablesRead } from '../../../model/network.ts';
import { nextSlot, observationSlot } from '../../../model/slot.ts';
import { MatrixBuilder } from '../../sparse-matrix.ts';
import type { Address } from '../memory/heap.ts';
import { TUNING } from '../tuning.ts';
import { CodeList } from './code-list.ts';
import { assignVisible, hiddenAssigner } from './frame.ts';
import type { Listing, Sight } from './listing.ts';
import { matrixRecord } from './transition.ts';

export interface Sensor {
  readonly address: Address;
  /** For each factor. Variables that say nothing about the hidden state are left out. */
  readonly valueCounts: readonly number[];
  /** Positive probabilities in the first factor. */
  readonly entryCount: number;
  /** Its only factor is held as a sparse matrix. */
  readonly isSparse: boolean;
}

interface Factor extends SparseMatrix {
  readonly valueCount: number;
}

/** With at least this share of positive probabilities, a dense table is quicker. */
const DENSE_SHARE = 0.25;
const ENTRY_WORK = 80;

export function sensorOf(listing: Listing, sight: Sight, action: Action): Sensor {
  const { model, machine } = listing;
  const { heap } = machine;
  const isHidden = (variable: number): boolean => !model.states[variable].visible;
  const telling = [...action.sensors.keys()].filter((at) => variablesRead(action.sensors[at], 'next').some(isHidden));
  const { jointEntries, jointEntriesPerArrival } = TUNING.sensors;
  const limit = telling.length === 1 ? Infinity : Math.max(jointEntries, jointEntriesPerArrival * sight.size);
  const joint = telling.length === 0 ? null : factorOf(listing, sight, action, telling, limit);
  const all = joint === null ? telling.map((one) => factorOf(listing, sight, action, [one], Infinity)!) : [joint];
  const factors = all.filter(isInformative);
  const entryCount = factors[0]?.values.length ?? 0;
  const isSparse = factors.length === 1 && entryCount < DENSE_SHARE * factors[0].valueCount * sight.size;
  const records = factors.map((factor) =>
    heap.constant(
      isSparse
        ? [factor.valueCount, 0, matrixRecord(heap, factor)]
        : [factor.valueCount, heap.constant(likelihoodsOf(factor, sight.size)), 0],
    ),
  );
  const address = heap.constant([factors.length, heap.constant(records)]);
  return { address, valueCounts: factors.map(({ valueCount }) => valueCount), entryCount, isSparse };
}

/** The joint values of some observation variables, numbered as they appear. Null if there are more entries than the limit. */
function factorOf(listing: Listing, sight: Sight, { sensors }: Action, order: number[], limit: number): Factor | null {
  const { model, assignment, machine } = listing;
  const coding = codingOf(model.observations, order);
  const expander = new RowExpander({ coding, slotOf: observationSlot, order, conditionals: sensors });
  const read = order.flatMap((variable) => variablesRead(sensors[variable], 'next'));
  const assign = hiddenAssigner(listing, read, nextSlot);
  const [matrix, values] = [new MatrixBuilder(sight.size), new CodeList(coding.length)];
  assignVisible(listing, sight, nextSlot);
  for (let arrival = 0, entries = 0; arrival < sight.size; arrival++) {
    assign?.(sight, arrival);
    const count = expander.expand(assignment, limit - entries);
    if ((entries += count) > limit) return null;
    const { codes, probabilities } = expander.row;
    for (let at = 0; at < count; at++) matrix.add(values.indexOf(codes, at * coding.length), probabilities[at]);
    matrix.endRow();
    machine.spend(ENTRY_WORK * (count + order.length));
  }
  return { ...matrix.build(), valueCount: values.count };
}

/** Whether its rows differ. */
function isInformative({ starts, columns, values }: Factor): boolean {
  const length = starts[1];
  const isLikeFirst = (_: number, at: number): boolean =>
    columns[at] === columns[at % length] && values[at] === values[at % length];
  return !starts.every((start, row) => start === row * length) || !values.every(isLikeFirst);
}

function likelihoodsOf({ starts, columns, values, valueCount }: Factor, size: number): Float64Array {
  const likelihoods = new Float64Array(valueCount * size);
  for (let arrival = 0; arrival < size; arrival++) {
    for (let at = starts[arrival]; at < starts[arrival + 1]; at++)
      likelihoods[columns[at] * size + arrival] = values[at];
  }
  return likelihoods;
}
