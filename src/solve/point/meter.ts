import { type Deadline, isExpired } from '../../support/deadline.ts';

/** Work between two looks at the clock: about a tenth of a millisecond. */
const CLOCK_INTERVAL = 100_000;

/**
 * Counts work, in units of about one multiply-add, and memory. The solver steers by these counts alone, so the clock
 * decides only when it stops.
 */
export class Meter {
  work = 0;
  bytes = 0;
  private readonly deadline: Deadline;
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

  get exhausted(): boolean {
    if (this.work >= this.maxWork || this.outOfMemory) return true;
    if (this.work < this.nextLook) return false;
    if (isExpired(this.deadline)) return true;
    this.nextLook = this.work + CLOCK_INTERVAL;
    return false;
  }
}
