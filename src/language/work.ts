import type { AstNode } from 'langium';
import { allowance, LIMITS } from '../support/limits.ts';
import { grouped } from '../support/words.ts';
import { isStackOverflow, LimitError } from './findings.ts';
import { spanOf } from './syntax/spans.ts';

const TOO_DEEP =
  'This is too deep to evaluate: it passes through hundreds of definitions, or reads more than the limit of ' +
  `${grouped(LIMITS.parents)} variables.`;

/** What other work costs beside an edge of a decision diagram, in time or in memory, whichever is more. */
export const STEPS = {
  expression: 3,
  turn: 3,
  newValue: 30,
  fault: 20,
  distribution: 20,
  probability: 6,
  constant: 10,
  term: 30,
  line: 80,
} as const;

/** Counts steps rather than time, so that a file is accepted or refused alike on every machine. */
export class Work {
  private readonly limit: number;
  private steps = 0;
  private place: AstNode;

  constructor(source: AstNode, characters: number) {
    this.place = source;
    this.limit = allowance('steps', characters);
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps <= this.limit) return;
    throw new LimitError(
      `Expanding the model passes the limit of ${grouped(this.limit)} steps here. ` +
        'Shorten its loops, or let each line depend on fewer combinations of values.',
      spanOf(this.place),
    );
  }

  /** Blames the node if a limit is passed during the task. */
  at<Result>(node: AstNode, task: () => Result): Result {
    const outer = this.place;
    this.place = node;
    try {
      return task();
    } catch (error) {
      throw isStackOverflow(error) ? new LimitError(TOO_DEEP, spanOf(node)) : error;
    } finally {
      this.place = outer;
    }
  }
}
