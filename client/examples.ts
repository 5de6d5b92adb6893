import { readdir, readFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { commands, ViewColumn, window, workspace } from 'vscode';

/** Each is also the extension of its files. */
const LANGUAGES = ['fpomdp', 'rddl'];

interface Example {
  readonly label: string;
  readonly detail: string | undefined;
  readonly language: string;
  readonly content: string;
}

async function readExample(path: string): Promise<Example> {
  const content = await readFile(path, 'utf8');
  const [, block, lines] = /^\/\*\*(.*?)\*\/|^\/\/(.*?)\r?\n\r?\n/s.exec(content) ?? [];
  const detail = (block ?? lines)?.replaceAll(/\s*\n\s*(?:\*|\/\/)?\s*/g, ' ').trim();
  const { name, ext } = parse(path);
  return { label: name, detail, language: ext.slice(1), content };
}

/** Opens a copy of an example as a new, unsaved file. The walkthrough names one, and keeps its own place in view. */
export async function newFromExample(folder: string, name: unknown): Promise<void> {
  const files = (await readdir(folder)).filter((file) => LANGUAGES.includes(parse(file).ext.slice(1)));
  const examples = await Promise.all(files.map((file) => readExample(join(folder, file))));
  const named = examples.find(({ label }) => label === name);
  const example =
    named ?? (await window.showQuickPick(examples, { placeHolder: 'Which example?', matchOnDetail: true }));
  if (example === undefined) return;
  const document = await workspace.openTextDocument({ language: example.language, content: example.content });
  await window.showTextDocument(
    document,
    named && window.activeTextEditor === undefined ? ViewColumn.Beside : undefined,
  );
  // Ticks the walkthrough's step for this example.
  await commands.executeCommand('setContext', 'fpomdp.example', example.label);
}
