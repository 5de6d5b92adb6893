// Kept work as bytes. The thread that holds it between jobs passes it on, or stores it, without looking inside.

import { DefaultDeserializer, serialize } from 'node:v8';
import { type KeptWork, NOTHING_KEPT } from '../../analysis/kept-work.ts';
import { type Merit, meritOf } from '../../solve/solver.ts';
import { MEGABYTE } from '../machine.ts';

/** Packing copies a checkpoint, within the job's memory. One above this share of that memory is left out. */
const MAX_CHECKPOINT_SHARE = 0.2;
/** What an element of an ordinary array or object is taken to need. */
const BYTES_PER_FIELD = 8;

export interface PackedWork {
  /** The same for as long as the value function is. The results hold for this one alone. */
  readonly valueFunctionId: string;
  readonly merit: Merit;
  /** Each is null where it is missing or, in a job's reply, where it has not changed. */
  readonly solving: Uint8Array | null;
  readonly results: Uint8Array | null;
}

/** Gives each typed array a buffer of its own. A view on the packed bytes would take them all to any other thread. */
class CopyingDeserializer extends DefaultDeserializer {
  _readHostObject(): unknown {
    const { _readHostObject: read } = DefaultDeserializer.prototype as CopyingDeserializer;
    return (read.call(this) as Float64Array).slice();
  }
}

function unpacked<Value>(bytes: Uint8Array): Value {
  const reader = new CopyingDeserializer(bytes);
  reader.readHeader();
  return reader.readValue();
}

/** One job's kept work, and what has changed in it since it was last packed. */
export class WorkPacker {
  #packed = NOTHING_KEPT;
  #valueFunctionId: string;
  readonly #maxCheckpointBytes: number;

  constructor(given: PackedWork | undefined, memoryMegabytes: number) {
    this.#valueFunctionId = given?.valueFunctionId ?? crypto.randomUUID();
    this.#maxCheckpointBytes = MAX_CHECKPOINT_SHARE * memoryMegabytes * MEGABYTE;
    if (given?.solving) {
      this.#packed = { solving: unpacked(given.solving), results: given.results ? unpacked(given.results) : [] };
    }
  }

  get kept(): KeptWork {
    return this.#packed;
  }

  /** Null if nothing has changed. */
  pack(kept: KeptWork): PackedWork | null {
    const [{ solving, results }, before] = [kept, this.#packed];
    if (solving === null || (solving === before.solving && results === before.results)) return null;
    this.#packed = kept;
    if (solving.result?.valueFunction !== before.solving?.result?.valueFunction)
      this.#valueFunctionId = crypto.randomUUID();
    const affordable = (): unknown =>
      bytesIn(solving.checkpoint) > this.#maxCheckpointBytes ? { ...solving, checkpoint: undefined } : solving;
    return {
      valueFunctionId: this.#valueFunctionId,
      merit: meritOf(solving.result ?? null),
      solving: solving === before.solving ? null : serialize(affordable()),
      results: results === before.results || results.length === 0 ? null : serialize(results),
    };
  }
}

function bytesIn(data: unknown): number {
  const seen = new Set<unknown>([data]);
  let bytes = 0;
  // A set's iterator also meets what is added on the way.
  for (const item of seen) {
    if (ArrayBuffer.isView(item)) bytes += item.byteLength;
    else if (typeof item === 'object' && item !== null) {
      for (const field of item instanceof Map || item instanceof Set ? item.values() : Object.values(item)) {
        bytes += BYTES_PER_FIELD;
        if (typeof field === 'object') seen.add(field);
      }
    }
  }
  return bytes;
}
