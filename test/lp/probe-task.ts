import assert from 'node:assert/strict';
import { isMainThread, threadId } from 'node:worker_threads';
import { checkDeadline } from '../../src/support/deadline.ts';
import { TooLargeError } from '../../src/support/errors.ts';

const nap = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

const FAULTS = {
  none() {},
  throwsOnce: () => assert.ok(isMainThread),
  throwsAlways(input) {
    if (input > 0) throw new TooLargeError(`Input ${input} is too large.`);
  },
  exits: () => isMainThread || process.exit(7),
  runsOn(input, { deadline }) {
    if (input > 0) for (; ; nap(5)) checkDeadline(deadline);
  },
  cancels(input, engine) {
    if (input > 0) Atomics.store(engine.deadline.cancelled, 0, 1);
    FAULTS.runsOn(input, engine);
  },
};

/** The caller holds on to its first input until `workers` others have each taken one, so a test knows that they did. */
export const probeTask = {
  name: 'probe',
  run({ fault, arrivals, workers, table }, input, engine) {
    if (!isMainThread) Atomics.add(arrivals, 0, 1);
    for (let naps = 0; Atomics.load(arrivals, 0) < workers; nap(5)) assert.ok(naps++ < 6000, 'No worker came.');
    FAULTS[fault](input, engine);
    return { square: input * input, threadId, table, isShared: table?.buffer instanceof SharedArrayBuffer };
  },
};
