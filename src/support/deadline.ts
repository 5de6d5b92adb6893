import { OutOfTimeError } from './errors.ts';

/** When work must stop. It is plain data, so every thread of a job can hold the same one. */
export interface Deadline {
  /** On the clock of `Date.now()`. */
  readonly endsAt: number;
  /** A flag in shared memory, by which another thread cancels synchronous work. */
  readonly cancelled: Int32Array | null;
}

export const NO_DEADLINE: Deadline = { endsAt: Infinity, cancelled: null };

export function deadlineIn(seconds: number, cancelled: Int32Array | null = null): Deadline {
  return { endsAt: Date.now() + seconds * 1000, cancelled };
}

export function isCancelled(deadline: Deadline): boolean {
  return deadline.cancelled !== null && Atomics.load(deadline.cancelled, 0) !== 0;
}

export function secondsLeft(deadline: Deadline): number {
  return isCancelled(deadline) ? 0 : Math.max(0, deadline.endsAt - Date.now()) / 1000;
}

export function isExpired(deadline: Deadline): boolean {
  return secondsLeft(deadline) === 0;
}

export function checkDeadline(deadline: Deadline): void {
  if (isExpired(deadline)) throw new OutOfTimeError();
}

/** A deadline for one step: a share of the time that is left, and no more than `maxSeconds`. */
export function shareOf(deadline: Deadline, share: number, maxSeconds = Infinity): Deadline {
  return deadlineIn(Math.min(secondsLeft(deadline) * share, maxSeconds), deadline.cancelled);
}

/** The work's result, or null if the deadline came first. */
export function withinTime<Result>(deadline: Deadline, work: () => Result): Result | null {
  try {
    return isExpired(deadline) ? null : work();
  } catch (error) {
    if (error instanceof OutOfTimeError) return null;
    throw error;
  }
}
