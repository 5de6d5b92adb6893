import { readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { commands, ViewColumn, window, workspace } from 'vscode';

const EXTENSION = '.fpomdp';

interface Example {
  readonly label: string;
  readonly detail: string | undefined;
  readonly content: string;
}

async function readExample(path: string): Promise<Example> {
  const content = await readFile(path, 'utf8');
  const detail = /^\/\*\*(.*?)\*\//s
    .exec(content)?.[1]
    .replaceAll(/\s*\n\s*\*?\s*/g, ' ')
    .trim();
  return { label: basename(path, EXTENSION), detail, content };
}

/** Opens a copy of an example as a new, unsaved file. The walkthrough names one, and keeps its own place in view. */
export async function newFromExample(folder: string, name: unknown): Promise<void> {
  const files = (await readdir(folder)).filter((file) => file.endsWith(EXTENSION));
  const examples = await Promise.all(files.map((file) => readExample(join(folder, file))));
  const named = examples.find(({ label }) => label === name);
  const example =
    named ?? (await window.showQuickPick(examples, { placeHolder: 'Which example?', matchOnDetail: true }));
  if (example === undefined) return;
  const document = await workspace.openTextDocument({ language: 'fpomdp', content: example.content });
  await window.showTextDocument(
    document,
    named && window.activeTextEditor === undefined ? ViewColumn.Beside : undefined,
  );
  // Ticks the walkthrough's step for this example.
  await commands.executeCommand('setContext', 'fpomdp.example', example.label);
}
