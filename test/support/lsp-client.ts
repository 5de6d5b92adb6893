// An editor's side of LSP, for tests and benchmarks.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { createProtocolConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

const PATIENCE_MS = 60_000;
const SEVERITIES = [null, 'error', 'warning', 'information', 'hint'];

/** Folders as editors spell them. Only the first is normalised. */
export const FOLDERS = [
  'file:///models',
  'file:///C:/Users/me',
  'file:///home/jos%c3%a9',
  'file:///home/josé/my%20work',
  'file:///old(2)/me@lab/c++',
  'file:////host/share',
];

const CAPABILITIES = {
  workspace: { configuration: true, codeLens: { refreshSupport: true }, inlayHint: { refreshSupport: true } },
};

/** A hover as it reads: without Markdown's escapes, spacing and links to the glossary. */
const readable = (markdown) =>
  markdown
    ?.replaceAll('&emsp;', '')
    .replaceAll('\u00a0', ' ')
    .replaceAll(/\[([^[\]]+)\]\(command:fpomdp\.showGlossary[^)]*\)/g, '$1')
    .replaceAll(/\\([!-~])/g, '$1');

/** One open document. `history` has every message that the server has sent about it. */
class OpenDocument {
  history = [];
  status = null;
  published = null;

  constructor(client, uri, languageId, text) {
    this.client = client;
    this.uri = uri;
    this.text = TextDocument.create(uri, languageId, 1, text);
    client.notify('textDocument/didOpen', { textDocument: { uri, languageId, version: 1, text } });
  }

  /** The range of the first occurrence. */
  rangeOf(text) {
    const start = this.text.getText().indexOf(text);
    if (start < 0) throw new Error(`The document has no "${text}".`);
    return { start: this.text.positionAt(start), end: this.text.positionAt(start + text.length) };
  }

  edit(...edits) {
    const contentChanges = edits.map(({ range, newText }) => ({ range, text: newText }));
    const version = this.text.version + 1;
    TextDocument.update(this.text, contentChanges, version);
    this.client.notify('textDocument/didChange', { textDocument: { uri: this.uri, version }, contentChanges });
  }

  replace(text, newText) {
    this.edit({ range: this.rangeOf(text), newText });
  }

  save() {
    this.client.notify('textDocument/didSave', { textDocument: { uri: this.uri } });
  }

  close() {
    this.client.notify('textDocument/didClose', { textDocument: { uri: this.uri } });
  }

  request(method, params = {}) {
    return this.client.request(`textDocument/${method}`, { textDocument: { uri: this.uri }, ...params });
  }

  /** At the last character of a text. */
  async hover(text) {
    const { line, character } = this.rangeOf(text).end;
    return readable((await this.request('hover', { position: { line, character: character - 1 } }))?.contents.value);
  }

  /** For each line that has some, `line: title | title`. */
  async lenses() {
    const byLine = Map.groupBy(await this.request('codeLens'), ({ range }) => range.start.line + 1);
    return [...byLine].map(([line, lenses]) => `${line}: ${lenses.map(({ command }) => command.title).join(' | ')}`);
  }

  async hints(text = this.text.getText()) {
    return (await this.request('inlayHint', { range: this.rangeOf(text) })).map(({ label }) => label);
  }

  fixes(text) {
    return this.request('codeAction', { range: this.rangeOf(text), context: { diagnostics: [] } });
  }

  command(name, ...args) {
    return this.client.request('workspace/executeCommand', {
      command: `fpomdp.${name}`,
      arguments: [this.uri, ...args],
    });
  }

  /** Each as `severity on "text": message`. */
  get diagnostics() {
    return this.published.diagnostics.map(
      ({ severity, range, message }) => `${SEVERITIES[severity]} on "${this.text.getText(range)}": ${message}`,
    );
  }

  /** Those in `history`. */
  get states() {
    return this.history.filter(({ method }) => method === 'fpomdp/status').map(({ params }) => params.state);
  }

  /** Waits until the server has read the latest version and is in a state. */
  async reaches(state) {
    const { version } = this.text;
    await this.client.until(() => this.published?.version === version, `version ${version} of ${this.uri}`);
    // The status follows the diagnostics, so it has come when a later request is answered.
    await this.client.request('fpomdp/noAnswer', {});
    await this.client.until(
      () => this.status?.state === state,
      () => `${state}, but got ${JSON.stringify(this.status)}`,
    );
    return this;
  }
}

export class LspClient {
  documents = new Map();
  folder = FOLDERS[0];
  /** Every notification and request from the server. */
  received = [];
  #events = new EventEmitter().setMaxListeners(0);

  /** `args` are Node's. Only this process's own Node is sure to load the probe behind `usage`. */
  constructor(args, node = process.execPath) {
    const probe = node === process.execPath ? ['--import', new URL('server-probe.ts', import.meta.url).href] : [];
    this.process = spawn(node, [...probe, ...args], { stdio: ['pipe', 'pipe', 'inherit', 'ipc'] });
    this.exited = once(this.process, 'exit');
    const { stdout, stdin } = this.process;
    this.connection = createProtocolConnection(new StreamMessageReader(stdout), new StreamMessageWriter(stdin));
    this.connection.onNotification((method, params) => this.#receive(method, params));
    this.connection.onRequest((method, params) => this.#receive(method, params));
    this.connection.onClose(() => this.connection.dispose());
    this.connection.listen();
  }

  static async start(args, { settings = {}, extension = true, storeFolder, node, capabilities = CAPABILITIES } = {}) {
    const client = new LspClient(args, node);
    const initializationOptions = { extension, settings, storeFolder };
    const params = { processId: null, rootUri: null, capabilities, initializationOptions };
    client.capabilities = (await client.request('initialize', params)).capabilities;
    client.notify('initialized', {});
    return client;
  }

  notify(method, params) {
    void this.connection.sendNotification(method, params);
  }

  request(...args) {
    return this.connection.sendRequest(...args);
  }

  configure(fpomdp) {
    this.notify('workspace/didChangeConfiguration', { settings: { fpomdp } });
  }

  open(name, text, languageId = 'fpomdp') {
    const document = new OpenDocument(this, `${this.folder}/${encodeURIComponent(name)}`, languageId, text);
    this.documents.set(document.uri, document);
    return document;
  }

  async until(holds, awaited = () => `${holds}`) {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    while (!holds()) {
      await once(this.#events, 'message', { signal }).catch(() => {
        throw new Error(`Waited in vain for ${typeof awaited === 'string' ? awaited : awaited()}`);
      });
    }
  }

  /** The server's memory, CPU time, timers and threads. */
  async usage({ collect = false } = {}) {
    this.process.send({ collect });
    return (await once(this.process, 'message'))[0];
  }

  /** Waits until only a message can wake the server: it has no timer, and every running job has one. */
  async untilIdle() {
    await this.request('fpomdp/noAnswer', {});
    for (const endsAt = Date.now() + PATIENCE_MS; (await this.usage()).timers > 0; await sleep(20)) {
      if (Date.now() > endsAt) throw new Error('The server did not come to rest.');
    }
  }

  /** Resolves with the exit code. */
  async stop() {
    await this.request('shutdown');
    this.notify('exit');
    return (await this.exited)[0];
  }

  #receive(method, params) {
    const document = this.documents.get(params?.uri);
    this.received.push({ method, params });
    document?.history.push({ method, params });
    if (document && method === 'fpomdp/status') document.status = params;
    if (document && method === 'textDocument/publishDiagnostics') document.published = params;
    this.#events.emit('message');
    return null;
  }
}
