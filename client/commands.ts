import { commands, type Disposable, type TextDocument, Uri, window, workspace } from 'vscode';
import { plainLabel } from '../server/views/label.ts';
import { messageOf } from '../src/support/errors.ts';
import type { ActiveModel } from './active-model.ts';

/** Runs an action for the user, and shows its failure as plain text. */
export async function reportingErrors(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    void window.showErrorMessage(plainLabel(messageOf(error)));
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
    return run(document, ...args);
  });
}
