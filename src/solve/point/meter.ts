import { type Deadline, isExpired } from '../../support/deadline.ts';
import { OutOfTimeError } from '../../support/errors.ts';

/** Work between two looks at the clock: under a tenth of a millisecond. */
const CLOCK_INTERVAL = 100_000;

/**
 * Counts work, in units of about one multiply-add, and memory. The solver steers by these counts, so without a
 * deadline it gives the same result every time.
 */
export class Meter {
  work = 0;
  bytes = 0;
  /** When the search must stop. */
  deadline: Deadline;
  private readonly maxWork: number;
  private readonly maxBytes: number;
  private nextLook = 0;

  constructor(maxWork: number, maxBytes: number, deadline: Deadline) {
    this.maxWork = maxWork;
    this.maxBytes = maxBytes;
    this.deadline = deadline;
  }

  get outOfMemory(): boolean {
    return this.bytes > this.maxBytes;
  }

  /** Of the work or the memory, whichever is less. */
  get shareLeft(): number {
    return 1 - Math.max(this.work / this.maxWork, this.bytes / this.maxBytes);
  }

  get exhausted(): boolean {
    return this.work >= this.maxWork || this.outOfMemory || this.isPast(this.deadline);
  }

  /** Like `checkDeadline`, but cheap enough for inner loops. */
  check(deadline: Deadline): void {
    if (this.isPast(deadline)) throw new OutOfTimeError();
  }

  private isPast(deadline: Deadline): boolean {
    if (this.work < this.nextLook) return false;
    if (isExpired(deadline)) return true;
    this.nextLook = this.work + CLOCK_INTERVAL;
    return false;
  }
}
