import { FileError } from '../node/files.ts';
import { isLimitError, UsageError } from '../support/errors.ts';

export const EXIT = { done: 0, modelFault: 1, wrongCall: 2, noResult: 3 } as const;

export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

export function exitStatusFor(error: unknown): ExitStatus {
  if (error instanceof UsageError || error instanceof FileError) return EXIT.wrongCall;
  return isLimitError(error) ? EXIT.noResult : EXIT.modelFault;
}
