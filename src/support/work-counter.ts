import { checkDeadline, type Deadline, NO_DEADLINE } from './deadline.ts';

/** Steps between two looks at the clock, which costs as much as some dozens of them. */
const CLOCK_INTERVAL = 20_000;

/** Counts steps rather than time, so that a piece of work is finished or refused alike on every machine. */
export class WorkCounter<Place = void> {
  private readonly most: number;
  private readonly refuse: (spent: number, place: Place) => never;
  private readonly deadline: Deadline;
  private spent = 0;
  private nextCheck = 0;

  /** `refuse` throws the error that users see past the limit. Past the deadline, OutOfTimeError is thrown. */
  constructor(limit: number, refuse: (spent: number, place: Place) => never, deadline = NO_DEADLINE) {
    this.most = limit;
    this.refuse = refuse;
    this.deadline = deadline;
  }

  spend(steps: number, place: Place): void {
    this.spent += steps;
    if (this.spent < this.nextCheck) return;
    if (this.spent > this.most) this.refuse(this.spent, place);
    checkDeadline(this.deadline);
    this.nextCheck = Math.min(this.most, this.spent + CLOCK_INTERVAL);
  }
}
