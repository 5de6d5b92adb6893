/** A failure whose message is written for the user: views show it as it is, with no stack trace. */
export class FpomdpError extends Error {
  override name = 'FpomdpError';
}

/** The call is wrong, not the model. */
export class UsageError extends FpomdpError {
  override name = 'UsageError';
}

/** The time budget ran out, or the user cancelled. Anytime algorithms catch it and keep what they have. */
export class OutOfTimeError extends FpomdpError {
  override name = 'OutOfTimeError';

  constructor() {
    super('The time limit was reached.');
  }
}

/** A computation would outgrow a stated limit. The message says what grew, and how large. */
export class TooLargeError extends FpomdpError {
  override name = 'TooLargeError';
}

/** Whether a limit ended the work, as opposed to bad input or a defect. */
export function isLimitError(error: unknown): error is OutOfTimeError | TooLargeError {
  return error instanceof OutOfTimeError || error instanceof TooLargeError;
}

/** The result, or null where it would be too large. */
export function unlessTooLarge<Result>(compute: () => Result): Result | null {
  try {
    return compute();
  } catch (error) {
    if (error instanceof TooLargeError) return null;
    throw error;
  }
}

/** The result, or null where it would be too large or the time runs out. */
export function withinLimits<Result>(compute: () => Result): Result | null {
  try {
    return compute();
  } catch (error) {
    if (isLimitError(error)) return null;
    throw error;
  }
}

/** For anytime work, which keeps what it has when the time runs out. */
export function untilOutOfTime(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof OutOfTimeError)) throw error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
