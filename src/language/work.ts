import type { AstNode } from 'langium';
import { allowance, LIMITS } from '../support/limits.ts';
import { grouped } from '../support/words.ts';
import { WorkCounter } from '../support/work-counter.ts';
import { isStackOverflow, LimitError } from './findings.ts';
import { spanOf } from './syntax/spans.ts';

const TOO_DEEP =
  'This is too deep to evaluate: it passes through hundreds of definitions, or reads more than the limit of ' +
  `${grouped(LIMITS.parents)} variables.`;

const SHORTEN = 'Shorten its loops, or let each line depend on fewer combinations of values.';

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
  /** Each marginal of a scheme is compared with every other. */
  marginalPair: 0.4,
  listItem: 1 / 8,
  sortedRow: 1 / 4,
  /** One value of a random number. Arithmetic meets each with every value of the other operand. */
  outcome: 2,
  outcomePair: 1 / 4,
  /** A binomial distribution takes time that is quadratic in its trials. */
  trialPair: 1 / 64,
} as const;

/** Counts the steps of expanding a model, and knows what is being expanded. */
export class Work extends WorkCounter {
  private place: AstNode;
  private advice = SHORTEN;

  constructor(source: AstNode, characters: number) {
    const limit = allowance('steps', characters);
    super(limit, () => {
      throw new LimitError(
        `Expanding the model passes the limit of ${grouped(limit)} steps here. ${this.advice}`,
        spanOf(this.place),
      );
    });
    this.place = source;
  }

  /** Says what to do if the limit is passed before the current task of `at` ends. */
  advise(advice: string): void {
    this.advice = advice;
  }

  /** Blames the node if a limit is passed during the task. */
  at<Result>(node: AstNode, task: () => Result): Result {
    const { place, advice } = this;
    this.place = node;
    try {
      return task();
    } catch (error) {
      throw isStackOverflow(error) ? new LimitError(TOO_DEEP, spanOf(node)) : error;
    } finally {
      this.place = place;
      this.advice = advice;
    }
  }
}
