import type { Model } from '../../model/model.ts';
import { lineAt, type SourceFile } from '../../support/finding.ts';
import { FpomdpError } from '../../support/errors.ts';
import { counted, quote } from '../../support/words.ts';
import { Refusal, refuse } from '../reading/findings.ts';
import { isWholeNumber } from '../reading/numbers.ts';
import type { Word } from '../reading/token-stream.ts';

export const OTHER_MODEL = 'It was solved for another model, or for another version of this one.';

/** Turns a refusal into an error that names the file and the line. */
export function inFile<Result>({ path, text }: SourceFile, read: (text: string) => Result): Result {
  try {
    return read(text);
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    throw new FpomdpError(`${path}:${lineAt(text, thrown.span.start)}: ${thrown.message}`);
  }
}

export function wholeNumber(field: Word, what: string): number {
  return isWholeNumber(field.text)
    ? Number(field.text)
    : refuse('number', `Expected ${what}, a whole number, but found ${quote(field.text)}.`, field);
}

export function actionIndex(field: Word, { actions }: Model): number {
  const action = wholeNumber(field, 'the index of an action');
  if (action < actions.length) return action;
  return refuse(
    'policy-size',
    `The policy takes action ${action}, counting from 0, but the model has ${counted(actions.length, 'action')}. ${OTHER_MODEL}`,
    field,
  );
}
