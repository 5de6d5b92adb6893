// Fork and join, within microseconds. The solver's thread posts a job of a few parts, and it and its helpers claim them
// one by one. The parts do not depend on who is there, so any number of threads gives the same result.

import { PARTS } from '../layout';
import { copyPart, scorePart } from './best-vector';
import { estimatePart, upperPart } from './look-ahead';
import { passPart } from './passes';
import { Job } from './records';
import { planesPart } from './sawtooth';
import { spend, workDone } from './thread';

export const enum Kind {
  Estimate,
  Upper,
  Pass,
  Planes,
  Score,
  Copy,
}

/** Handing out a loop of less work than this, about five microseconds, costs more than it saves. */
const LEAST_SHARED_WORK: i64 = 10_000;
/** A thread looks so many times, for about a tenth of a millisecond, before it sleeps. */
const SPINS = 200_000;
const NAP_NANOSECONDS: i64 = 50_000_000;

export let job = changetype<Job>(0);
let isInsidePart = false;

export function joinCrew(shared: Job): void {
  job = shared;
}

/** Whether a loop is worth cutting into parts. Parts are not cut again. */
export function isWorthParts(items: i32, workOfEach: i32): bool {
  return !isInsidePart && i64(items) * i64(workOfEach) >= LEAST_SHARED_WORK;
}

/** Where a part begins in a loop of `count` items. It is even, unless it is the end. */
export function partStart(part: i32, count: i32): i32 {
  return part == PARTS ? count : i32((i64(count) * part) / PARTS) & ~1;
}

/** Returns once all parts are done. The job must hold their arguments. */
export function runParts(kind: Kind, count: i32): void {
  job.kind = kind;
  job.count = count;
  atomic.store<i32>(field(offsetof<Job>('unfinished')), count);
  atomic.store<i32>(field(offsetof<Job>('unclaimed')), count);
  if (atomic.load<i32>(field(offsetof<Job>('sleepers'))) > 0) atomic.notify(field(offsetof<Job>('unclaimed')));
  while (claimAndRun(false));
  for (let spins = 0, left = count; left > 0; spins++) {
    left = atomic.load<i32>(field(offsetof<Job>('unfinished')));
    if (left == 0 || spins < SPINS) continue;
    // A helper that failed would have failed here too, and waiting for it would never end.
    if (atomic.load<i32>(field(offsetof<Job>('isOver'))) != 0) unreachable();
    atomic.wait<i32>(field(offsetof<Job>('unfinished')), left, NAP_NANOSECONDS / 500);
  }
  spend(f64(atomic.xchg<i64>(field(offsetof<Job>('helpersWork')), 0)));
}

/** A helper's whole life. */
export function help(): void {
  for (let spins = 0; atomic.load<i32>(field(offsetof<Job>('isOver'))) == 0; spins++) {
    if (claimAndRun(true)) spins = 0;
    else if (spins > SPINS) {
      atomic.add<i32>(field(offsetof<Job>('sleepers')), 1);
      if (atomic.wait<i32>(field(offsetof<Job>('unclaimed')), 0, NAP_NANOSECONDS) != AtomicWaitResult.TIMED_OUT)
        spins = 0;
      atomic.sub<i32>(field(offsetof<Job>('sleepers')), 1);
    }
  }
}

export function disband(): void {
  atomic.store<i32>(field(offsetof<Job>('isOver')), 1);
  atomic.notify(field(offsetof<Job>('unclaimed')));
}

/** False if nothing was left to claim. The arguments are read only after the claim, which keeps them as they are. */
function claimAndRun(isHelper: bool): bool {
  const unclaimed = atomic.load<i32>(field(offsetof<Job>('unclaimed')));
  if (unclaimed == 0) return false;
  if (atomic.cmpxchg<i32>(field(offsetof<Job>('unclaimed')), unclaimed, unclaimed - 1) != unclaimed) return true;
  const before = workDone();
  isInsidePart = true;
  runPart(job.kind, job.count - unclaimed);
  isInsidePart = false;
  if (isHelper) atomic.add<i64>(field(offsetof<Job>('helpersWork')), i64(workDone() - before));
  atomic.sub<i32>(field(offsetof<Job>('unfinished')), 1);
  return true;
}

function runPart(kind: i32, part: i32): void {
  if (kind == Kind.Estimate) estimatePart(part);
  else if (kind == Kind.Upper) upperPart(part);
  else if (kind == Kind.Pass) passPart(part);
  else if (kind == Kind.Planes) planesPart(part);
  else if (kind == Kind.Score) scorePart(part);
  else copyPart(part);
}

function field(offset: usize): usize {
  return changetype<usize>(job) + offset;
}
