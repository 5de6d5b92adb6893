// Watches exact solving stage by stage: it tells users how far it is, and gives up a trial that will not finish in time.

import type { Model } from '../../model/model.ts';
import { type Stage, vectorCount } from '../../model/value-function.ts';
import { type Deadline, secondsLeft } from '../../support/deadline.ts';
import { OutOfTimeError } from '../../support/errors.ts';

/** An unfinished value iteration is kept if its residual term is within this share of the value. */
export const NEARLY_CONVERGED = 1e-3;
/** A busy machine can hold up even a small stage for nearly this long. */
const LEAST_STAGE_SECONDS = 0.6;
/** The time of a quicker stage is mostly noise, and foretells nothing. */
const TELLING_SECONDS = 0.05;
const MS_BETWEEN_PHASES = 100;

/** A run that gives way to another solver. The watcher moves the deadline of the stage at hand. */
interface Trial {
  readonly deadline: Deadline;
  readonly stageDeadline: { endsAt: number } & Omit<Deadline, 'endsAt'>;
}

/** Reports each backup. A trial is given up as soon as the stages so far, or the one at hand, show that it will not end. */
export function stageWatcher(
  model: Model,
  trial: Trial | null,
  onPhase: (phase: string) => void,
): (stage: Stage, backups: number) => void {
  let started = Date.now();
  let reported = started;
  let previous = { seconds: Infinity, vectors: 0 };
  const stagesLeft = (backups: number): number =>
    (model.horizon ?? Math.log(NEARLY_CONVERGED) / Math.log(model.discount)) - backups;
  // Sets often shrink again on a long horizon, so only a part of the stages left is counted at the size of the next.
  const secondsForStage = ({ deadline }: Trial, backups: number): number =>
    (2 * secondsLeft(deadline)) / Math.max(1, stagesLeft(backups) / 4);
  const limitStage = (own: Trial, backups: number): void => {
    const seconds = Math.max(LEAST_STAGE_SECONDS, secondsForStage(own, backups));
    own.stageDeadline.endsAt = Math.min(own.deadline.endsAt, Date.now() + 1000 * seconds);
  };
  if (trial !== null) limitStage(trial, 0);
  return (stage, backups) => {
    const now = Date.now();
    const latest = { seconds: (now - started) / 1000, vectors: vectorCount(stage) };
    if (
      trial !== null &&
      stagesLeft(backups) > 0 &&
      latest.vectors > previous.vectors &&
      latest.seconds > TELLING_SECONDS
    ) {
      const growth = Math.min(latest.seconds / previous.seconds, latest.vectors / previous.vectors);
      if (latest.seconds * Math.max(1, growth) > secondsForStage(trial, backups)) throw new OutOfTimeError();
    }
    if (trial !== null) limitStage(trial, backups);
    if (now - reported >= MS_BETWEEN_PHASES && backups !== model.horizon) {
      reported = now;
      const step = model.horizon === null ? `iteration ${backups + 1}` : `stage ${backups + 1} of ${model.horizon}`;
      onPhase(`solving ${step}, from ${latest.vectors} vectors`);
    }
    previous = latest;
    started = now;
  };
}
