import { commands, type Disposable, type TextDocument, Uri, window, workspace } from 'vscode';
import { ErrorCodes, ResponseError } from 'vscode-languageclient/node';
import { plainLabel } from '../server/views/label.ts';
import { messageOf } from '../src/support/errors.ts';
import { type ActiveModel, isModel } from './active-model.ts';

const CONNECTION_LOST: readonly number[] = [
  ErrorCodes.PendingResponseRejected,
  ErrorCodes.ConnectionInactive,
  ErrorCodes.MessageWriteError,
];

/** Runs an action for the user, and shows its failure as plain text. */
export async function reportingErrors(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (error instanceof ResponseError && CONNECTION_LOST.includes(error.code)) {
      void window.showInformationMessage('The language server stopped before the command was done. Run it again.');
    } else void window.showErrorMessage(plainLabel(messageOf(error)));
  }
}

export function command(id: string, run: (...args: unknown[]) => unknown): Disposable {
  return commands.registerCommand(id, (...args) => reportingErrors(() => run(...args)));
}

/** A command on the model that its first argument names, as in a code lens or a menu, or else on the active one. */
export function modelCommand(
  id: string,
  active: ActiveModel,
  run: (document: TextDocument, ...args: unknown[]) => unknown,
): Disposable {
  return command(id, (target, ...args) => {
    const named = typeof target === 'string' || target instanceof Uri ? target.toString() : null;
    const document = workspace.textDocuments.find(({ uri }) => uri.toString() === named) ?? active.document;
    if (document === null) throw new Error('Open a model first, or run "fpomdp: New Model from Example".');
    if (!isModel(document))
      throw new Error('Only a model on a disk, or an untitled one, can be analysed. Save a copy.');
    return run(document, ...args);
  });
}
