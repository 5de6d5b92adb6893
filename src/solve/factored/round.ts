// One round of learning, as a task. With several threads, each goes on from the same point with its own random numbers.

import { isExpired } from '../../support/deadline.ts';
import { seededRandom } from '../../support/random.ts';
import type { Task } from '../engine.ts';
import { Learner, type Learnt } from './learner.ts';
import type { Setup } from './setup.ts';
import type { LearntPolicy } from './vectors.ts';

interface Round {
  readonly setup: Setup;
  readonly earlier: Learnt | undefined;
  readonly seed: number;
  /** The deadline may end it sooner, but not before its first step. */
  readonly steps: number;
}

interface RoundResult {
  readonly learnt: Learnt;
  readonly policy: LearntPolicy;
}

/** The input is a stream of random numbers. */
export const learningTask: Task<Round, number, RoundResult> = {
  name: 'learning',
  run({ setup, earlier, seed, steps }, stream, { deadline }) {
    const learner = new Learner(setup, seededRandom(seed, stream), earlier);
    const end = learner.steps + steps;
    do learner.step();
    while (learner.steps < end && !isExpired(deadline));
    return { policy: learner.policy(), learnt: learner.saved() };
  },
};
