import type { Deadline } from '../../../support/deadline.ts';
import type { Machine } from '../memory/machine.ts';

/** Says when a search must stop: for work, for memory or for time. Unlike an `Effort` it never throws, since a trial must unwind. */
export class Meter {
  deadline: Deadline;
  private readonly machine: Machine;
  private readonly maxWork: number;
  private readonly endWork: number;

  constructor(machine: Machine, maxWork: number) {
    this.machine = machine;
    this.deadline = machine.deadline;
    this.maxWork = maxWork;
    this.endWork = machine.work + maxWork;
  }

  get outOfMemory(): boolean {
    return this.machine.bytes > this.machine.maxBytes;
  }

  /** Of the work or the memory, whichever is less. */
  get shareLeft(): number {
    const { work, bytes, maxBytes } = this.machine;
    return Math.min(this.maxWork === Infinity ? 1 : (this.endWork - work) / this.maxWork, 1 - bytes / maxBytes);
  }

  get exhausted(): boolean {
    return this.machine.work >= this.endWork || this.outOfMemory || this.machine.isPast(this.deadline);
  }
}
