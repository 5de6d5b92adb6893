// `fpomdp lsp --stdio`, for an editor that knows only LSP.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { LspClient } from '../support/lsp-client.ts';
import { BUILT_SERVER, example, SETTINGS } from './support.ts';

const client = await LspClient.start(BUILT_SERVER, { extension: false, settings: SETTINGS });
after(() => client.process.kill());
const factory = client.open('factory.fpomdp', example('factory'));

test('results come as diagnostics', async () => {
  await client.until(() => factory.published && /measured loss 1\./.test(factory.diagnostics));
});

test("each lens runs one of the server's own commands, whose answer is shown", async () => {
  const commands = (await factory.request('codeLens')).map(({ command }) => command).filter(({ command }) => command);
  for (const { command } of commands) assert.ok(client.capabilities.executeCommandProvider.commands.includes(command));
  await client.request(
    'workspace/executeCommand',
    commands.find(({ title }) => title.startsWith('Why')),
  );
  const { params } = client.received.findLast(({ method }) => method === 'window/showMessage');
  assert.match(params.message, /^Why does Closest lose\? [^]*Exact monitoring takes/);
});

test("the language's own features answer", async () => {
  const { start: position } = factory.rangeOf('F4 =>');
  const [definition] = await factory.request('definition', { position });
  assert.equal((definition.targetRange ?? definition.range).start.line, 7);
  assert.equal((await factory.request('references', { position, context: { includeDeclaration: true } })).length, 6);
  assert.equal((await factory.request('rename', { position, newName: 'Last' })).changes[factory.uri].length, 6);
  assert.ok((await factory.request('completion', { position })).items.some(({ label }) => label === 'FM'));
  assert.match(JSON.stringify(await factory.request('documentSymbol')), /StampP1/);
  assert.ok((await factory.request('semanticTokens/full')).data.length > 0);
  factory.replace('horizon 7', 'horizon    7');
  factory.edit(...(await factory.request('formatting', { options: { tabSize: 2, insertSpaces: true } })).toReversed());
  assert.equal(factory.text.getText(), example('factory'));
});

test('an editor that only says that its settings changed is asked for them', async () => {
  client.connection.onRequest('workspace/configuration', () => [{ trigger: 'manual', maxMarginal: 1 }]);
  client.notify('workspace/didChangeConfiguration', { settings: null });
  await client.until(() => /Outdated/.test(factory.diagnostics));
});

test('nothing outside LSP is sent, and the server exits cleanly', async () => {
  assert.deepEqual(
    client.received.filter(({ method }) => method.startsWith('fpomdp/')),
    [],
  );
  assert.equal(await client.stop(), 0);
});
