import { type Deadline, isCancelled } from '../../../support/deadline.ts';
import { OutOfTimeError, TooLargeError } from '../../../support/errors.ts';
import { countText } from '../../../support/words.ts';
import type { Pool } from '../../engine.ts';
import { TUNING } from '../tuning.ts';
import { type Address, Heap, MAX_HEAP_BYTES } from './heap.ts';
import { type Crew, helperTask } from './helper.ts';
import { type Kernel, kernelOn } from './kernel.ts';
import { BELIEF_BYTES, type Needs, REAL, WHOLE, Workspace } from './workspace.ts';

const MEGABYTE = 2 ** 20;
/** More than the kernel's `Job` takes, so that nothing else shares its cache lines. */
const JOB_BYTES = 256;
/** Work between two looks at the clock: under a tenth of a millisecond. */
const CLOCK_INTERVAL = 100_000;
/** Of all that the heap can address, what the search may fill. Freed blocks and certifying need the rest. */
const ADDRESSABLE_SHARE = 0.6;

interface MachineOptions {
  readonly memoryMegabytes: number;
  /** The size of an ordinary reward. */
  readonly unit: number;
  readonly deadline: Deadline;
  /** Until `endOvertime`, only this later deadline throws. The other then just makes the set-up less thorough. */
  readonly overtime: Deadline;
}

/**
 * What the solver runs on: the kernel with its memory, and a count of work, in units of about half a nanosecond. The
 * solver steers by counts alone, so without a deadline it gives the same result every time. Most of the count
 * is kept inside WebAssembly, on several threads, so it cannot be a `WorkCounter`.
 */
export class Machine {
  readonly heap = new Heap();
  readonly kernel: Kernel = kernelOn(this.heap.memory);
  readonly workspace = new Workspace(this.heap);
  readonly memoryMegabytes: number;
  /** What the heap and the objects beside it may take. */
  readonly maxBytes: number;
  readonly deadline: Deadline;
  /** An estimate for JavaScript's objects. */
  objectBytes = 0;
  private readonly needs: Needs = {
    states: 0,
    arrivalValues: 0,
    layer: 0,
    entries: 0,
    branches: 0,
    leaves: 0,
    columns: 0,
    actions: 0,
  };
  private readonly crew: Crew;
  private readonly workspaces = [this.workspace];
  private ownWork = 0;
  private throwsAt: Deadline;
  /** The time at the last look, which is infinite once the job is cancelled. */
  private now = 0;
  private nextLook = 0;
  private serial = 0;

  constructor({ memoryMegabytes, unit, deadline, overtime }: MachineOptions) {
    this.memoryMegabytes = memoryMegabytes;
    this.maxBytes = Math.min(
      TUNING.memory.countedShare * memoryMegabytes * MEGABYTE,
      ADDRESSABLE_SHARE * MAX_HEAP_BYTES,
    );
    this.deadline = deadline;
    this.throwsAt = overtime;
    this.workspace.provide(this.needs);
    this.crew = { memory: this.heap.memory, job: this.heap.zeros(JOB_BYTES), unit };
    this.kernel.attach(this.workspace.address, unit);
    this.kernel.joinCrew(this.crew.job);
  }

  get work(): number {
    return this.ownWork + this.kernel.workDone();
  }

  get bytes(): number {
    return this.heap.bytes + this.objectBytes;
  }

  spend(work: number): void {
    this.ownWork += work;
  }

  /** Whether the deadline has passed. It is cheap enough for inner loops. */
  isPast(deadline: Deadline): boolean {
    const { work } = this;
    if (work >= this.nextLook) {
      this.now = isCancelled(deadline) ? Infinity : Date.now();
      this.nextLook = work + CLOCK_INTERVAL;
    }
    return this.now >= deadline.endsAt;
  }

  checkDeadline(): void {
    if (this.isPast(this.throwsAt)) throw new OutOfTimeError();
  }

  endOvertime(): void {
    this.throwsAt = this.deadline;
  }

  /** Refuses work that would leave the search too little memory. `what` opens the message. */
  requireRoom(moreBytes: number, what: string): void {
    const share = (this.bytes + moreBytes) / (TUNING.memory.setUpShare * this.maxBytes);
    if (share <= 1) return;
    throw new TooLargeError(
      `${what} needs at least ${countText(Math.ceil(share * this.memoryMegabytes))} MB. ${this.limitText()}`,
    );
  }

  limitText(): string {
    return `The limit is ${countText(this.memoryMegabytes)} MB, and --memory-limit raises it.`;
  }

  /** Makes the scratch space large enough. */
  need(what: keyof Needs, amount: number): void {
    if (amount <= this.needs[what]) return;
    this.needs[what] = amount;
    for (const workspace of this.workspaces) workspace.provide(this.needs);
  }

  /** Does the work with some of the pool's threads helping in the kernel, if its loops are long enough to share. */
  withHelpers<Result>(pool: Pool | null, work: () => Result): Result {
    const { leastStates, mostHelpers } = TUNING.threads;
    if (pool === null || this.needs.states < leastStates) return work();
    const hired = Array.from({ length: Math.min(pool.threads - 1, mostHelpers) }, () => new Workspace(this.heap));
    for (const workspace of hired) workspace.provide(this.needs);
    this.workspaces.push(...hired);
    const dismiss = pool.lend(
      helperTask,
      this.crew,
      hired.map(({ address }) => address),
    );
    try {
      return work();
    } finally {
      this.kernel.disband();
      dismiss();
    }
  }

  /** A field of a belief or a leaf. */
  whole(belief: Address, field: number): number {
    return this.heap.i32[(belief >> 2) + field];
  }

  real(belief: Address, field: number): number {
    return this.heap.f64[(belief >> 3) + field];
  }

  /** A belief with room for so many entries. Only one that never changes may be `isFinal`. */
  newBelief(count: number, isFinal: boolean): Address {
    const address = this.heap.allocate(bytesOfBelief(count));
    const { i32 } = this.heap;
    const weights = address + BELIEF_BYTES;
    i32[(address >> 2) + WHOLE.count] = count;
    i32[(address >> 2) + WHOLE.states] = weights + 8 * count;
    i32[(address >> 2) + WHOLE.weights] = weights;
    i32[(address >> 2) + WHOLE.serial] = isFinal ? ++this.serial : 0;
    return address;
  }

  freeBelief(belief: Address): void {
    this.heap.free(belief, bytesOfBelief(this.whole(belief, WHOLE.count)));
  }

  /** Views of a belief's entries. */
  entriesOf(belief: Address): WeightedStates {
    const count = this.whole(belief, WHOLE.count);
    return {
      states: this.heap.integers(this.whole(belief, WHOLE.states), count),
      weights: this.heap.floats(this.whole(belief, WHOLE.weights), count),
    };
  }

  beliefOf({ states, weights }: WeightedStates): Address {
    const belief = this.newBelief(states.length, false);
    const entries = this.entriesOf(belief);
    entries.states.set(states);
    entries.weights.set(weights);
    this.heap.f64[(belief >> 3) + REAL.mass] = weights.reduce((sum, weight) => sum + weight, 0);
    return belief;
  }
}

/** A belief as plain data. */
export interface WeightedStates {
  readonly states: Int32Array;
  readonly weights: Float64Array;
}

function bytesOfBelief(count: number): number {
  return BELIEF_BYTES + 12 * count;
}
