import { type Connection, DidChangeConfigurationNotification } from 'vscode-languageserver';
import type { Workspace } from './workspace.ts';

/** Editors say "I have no settings for you" as null, `{}` or `[]`. */
function isEmpty(section: unknown): boolean {
  return Object.keys(section ?? {}).length === 0;
}

/** Editors either send their settings, or say that they changed and wait to be asked. `initial` stands in for none. */
export function followSettings(connection: Connection, workspace: Workspace, initial: () => unknown): void {
  let wasAnswered = false;
  const pull = async (): Promise<void> => {
    if (!workspace.client.capabilities.workspace?.configuration) return;
    const section = await connection.workspace.getConfiguration('fpomdp').catch(() => null);
    if (!isEmpty(section)) workspace.configure(section);
    // An editor that never has an answer may have sent its settings meanwhile.
    else if (wasAnswered) workspace.configure(initial());
    wasAnswered = !isEmpty(section);
  };
  connection.onInitialized(async () => {
    const { capabilities, extension } = workspace.client;
    if (extension) return;
    if (capabilities.workspace?.didChangeConfiguration?.dynamicRegistration) {
      connection.client.register(DidChangeConfigurationNotification.type, { section: 'fpomdp' }).catch(() => {});
    }
    await pull();
  });
  connection.onDidChangeConfiguration(({ settings }) =>
    settings?.fpomdp ? workspace.configure(isEmpty(settings.fpomdp) ? initial() : settings.fpomdp) : pull(),
  );
}
