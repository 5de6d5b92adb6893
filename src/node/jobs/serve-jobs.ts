import { getPriority, setPriority } from 'node:os';
import { parentPort } from 'node:worker_threads';
import type { analyze } from '../../analysis/analyze.ts';
import { type KeptWork, NOTHING_KEPT } from '../../analysis/kept-work.ts';
import { type Analysis, NOTHING_YET } from '../../analysis/result.ts';
import type { Engine } from '../../solve/engine.ts';
import { DEFAULT_MEMORY_MEGABYTES } from '../../support/limits.ts';
import { createEngine } from '../threads/create-engine.ts';
import { changesFor, endingFor } from './endings.ts';
import { changedFields, type JobReply, type JobRequest, type JobSpec } from './messages.ts';
import { packChanges } from './packed-stages.ts';
import { WorkPacker } from './packed-work.ts';

type Work = Readonly<Record<JobSpec['kind'], typeof analyze>>;

/** The last job's engine, whose threads stay warm for a next job that asks for the same. */
let warm: { readonly key: string; readonly engine: Engine & { close(): void } } | undefined;

async function engineFor({ lp, threads }: JobSpec): Promise<Engine> {
  const key = `${lp} ${threads}`;
  if (warm?.key !== key) {
    const engine = await createEngine({ lp, threads });
    warm?.engine.close();
    warm = { key, engine };
  }
  return warm.engine;
}

const LOW_PRIORITY = 5;

/** Only on Linux does a thread have a priority of its own, which the threads that it starts inherit. */
function lowerPriority(): void {
  if (process.platform === 'linux' && getPriority() < LOW_PRIORITY) setPriority(LOW_PRIORITY);
}

/** While a job runs, packing its results takes at most about this share of the time. */
const PACKING_SHARE = 0.03;
const LEAST_MS_BETWEEN_PACKS = 250;

async function run(work: Work, { spec, deadline }: JobRequest): Promise<void> {
  let sent = NOTHING_YET;
  let packer: WorkPacker | undefined;
  let kept = NOTHING_KEPT;
  let packAfter = 0;
  const send = (fields: Partial<Analysis>, last: boolean): void => {
    // Copying a value function between threads is costly, so no field goes twice.
    const changes = changedFields(sent, fields);
    sent = { ...sent, ...fields };
    const now = performance.now();
    // A solution is handed over before it is shown, so that no later job shows a worse one.
    const isDue = last || now >= packAfter || kept.solving !== packer?.kept.solving;
    const packed = isDue ? packer?.pack(kept) : null;
    if (packed) packAfter = now + Math.max(LEAST_MS_BETWEEN_PACKS, (performance.now() - now) / PACKING_SHARE);
    parentPort!.postMessage({ ...packChanges(changes), work: packed, last } satisfies JobReply);
  };
  try {
    if (spec.lowPriority) lowerPriority();
    const engine = { ...(await engineFor(spec)), deadline };
    packer =
      spec.keeping && new WorkPacker(spec.keeping.kept, spec.options.memoryMegabytes ?? DEFAULT_MEMORY_MEGABYTES);
    kept = packer?.kept ?? kept;
    const continuation = {
      kept,
      resumes: spec.resumes,
      seconds: spec.seconds,
      onKept: (latest: KeptWork) => void (kept = latest),
    };
    const onUpdate = (changes: Partial<Analysis>): void => send(changes, false);
    send(work[spec.kind](spec.problem, spec.options, engine, onUpdate, continuation), true);
  } catch (error) {
    send(changesFor(endingFor(error, deadline), sent), true);
  }
}

/** Makes this worker thread do the jobs that a `JobRunner` sends it. */
export function serveJobs(work: Work): void {
  parentPort!.on('message', (request: JobRequest) => void run(work, request));
}
