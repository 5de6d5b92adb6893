// A job worker in which a model's name picks a fault. Any other model gets the real analysis.
import { createRequire } from 'node:module';
import { getPriority } from 'node:os';
import { threadId, Worker } from 'node:worker_threads';
import { NOTHING_YET } from '../../src/analysis/result.ts';
import { serveJobs } from '../../src/node/jobs/serve-jobs.ts';
import { checkDeadline, isCancelled, secondsLeft } from '../../src/support/deadline.ts';
import { TooLargeError } from '../../src/support/errors.ts';

// Loaded on first use, so that a thread that only faults starts quickly.
const realAnalyze = (...args) => createRequire(import.meta.url)('../../src/analysis/analyze.ts').analyze(...args);
const nap = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

const FAULTS = {
  Throws() {
    throw new TypeError('a wheel came off');
  },
  Exits: () => process.exit(7),
  TooLarge() {
    throw new TooLargeError('Stage 3 grew to a million blocks.');
  },
  FillsHeap() {
    for (const kept = []; ;) kept.push(Array.from({ length: 10_000 }, () => ({})));
  },
  // A table that doubles is what makes V8's own heap limit abort the process.
  GrowsOneTable() {
    for (const kept = new Map(); ;) kept.set(kept.size, {});
  },
  Bloats() {
    globalThis.kept = new Uint8Array(200 << 20).fill(1);
    nap(300);
    return FAULTS.Quick();
  },
  FillsBuffers() {
    for (const kept = []; kept.length < 200; nap(20)) kept.push(new Uint8Array(4 << 20).fill(1));
  },
  HelperFillsBuffers() {
    void new Worker('globalThis.kept = new Uint8Array(400 << 20).fill(1); setInterval(() => {}, 1000)', { eval: true });
    FAULTS.NeverStops();
  },
  NeverStops() {
    for (;;) nap(50);
  },
  ThrowsAtDeadline({ deadline }) {
    for (; ; nap(5)) checkDeadline(deadline);
  },
  Slow({ deadline }) {
    while (secondsLeft(deadline) > 0) nap(5);
    return { ...NOTHING_YET, status: isCancelled(deadline) ? 'cancelled' : 'outOfBudget', phase: 'best so far' };
  },
  TellsPriority: () => ({ ...NOTHING_YET, status: 'done', phase: `${getPriority()}` }),
  Quick: () => ({ ...NOTHING_YET, status: 'done', phase: `thread ${threadId}` }),
};

function analyze(problem, options, engine, onUpdate) {
  const fault = FAULTS[problem.model.name];
  if (fault === undefined) return realAnalyze(problem, options, engine, onUpdate);
  onUpdate({ phase: 'solving stage 2', notes: ['Stage 1 is solved.'] });
  return fault(engine);
}

serveJobs({ analyze, simulate: analyze });
