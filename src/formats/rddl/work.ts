import type { Span } from '../../support/finding.ts';
import { allowance } from '../../support/limits.ts';
import { grouped } from '../../support/words.ts';
import { WorkCounter } from '../../support/work-counter.ts';
import { FILE_START, refuse, refuseSize } from '../reading/findings.ts';

/** What to call a part of the problem, and where to point when it is at fault. */
export interface Place {
  readonly subject: string;
  readonly span: Span;
}

/** Counts the steps of grounding a problem and of building its tables against one limit. */
export class Work extends WorkCounter {
  /** What is being worked on, for the message. */
  place: Place = { subject: 'the problem', span: FILE_START };

  constructor(characters: number) {
    const allowed = allowance('groundingSteps', characters);
    super(allowed, () => {
      const { subject, span } = this.place;
      return refuse(
        'limit',
        `Grounding passed the limit of ${grouped(allowed)} steps while working on ${subject}.`,
        span,
      );
    });
  }

  limit(what: string, size: number, limit: number): void {
    if (size > limit) refuseSize(`${what} in ${this.place.subject}`, size, limit, this.place.span);
  }
}
