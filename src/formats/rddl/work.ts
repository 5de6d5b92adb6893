import type { Span } from '../../support/finding.ts';
import { allowance } from '../../support/limits.ts';
import { grouped } from '../../support/words.ts';
import { FILE_START, refuse, refuseSize } from '../reading/findings.ts';

/** What to call a part of the problem, and where to point when it is at fault. */
export interface Place {
  readonly subject: string;
  readonly span: Span;
}

/** Counts the steps of grounding a problem and of building its tables against one limit. */
export class Work {
  /** What is being worked on, for the message. */
  place: Place = { subject: 'the problem', span: FILE_START };
  private readonly allowed: number;
  private steps = 0;

  constructor(characters: number) {
    this.allowed = allowance('groundingSteps', characters);
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps <= this.allowed) return;
    const { subject, span } = this.place;
    refuse('limit', `Grounding passed the limit of ${grouped(this.allowed)} steps while working on ${subject}.`, span);
  }

  limit(what: string, size: number, limit: number): void {
    if (size > limit) refuseSize(`${what} in ${this.place.subject}`, size, limit, this.place.span);
  }
}
