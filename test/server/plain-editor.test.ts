// `fpomdp lsp --stdio`, for editors that know only LSP: each spelling of a URI, with few capabilities and with none.
import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { ErrorCodes, LSPErrorCodes } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Wire } from '../../server/wire/connection.ts';
import { FOLDERS, LspClient } from '../support/lsp-client.ts';
import { BUILT_SERVER, FLAT_TIGER, SETTINGS } from './support.ts';

const COINS = `model Coins
horizon 1
state A: bool
state B: bool
action Same { reward if A == B then 1 else 0 }
action Other { reward if A != B then 1 else 0 }
scheme Apart = {}
`;

const MODERN = {
  workspace: { configuration: true, applyEdit: true },
  textDocument: {
    hover: { contentFormat: ['markdown', 'plaintext'] },
    completion: { completionItem: { documentationFormat: ['markdown'], snippetSupport: true } },
    signatureHelp: {
      signatureInformation: { documentationFormat: ['markdown'], parameterInformation: { labelOffsetSupport: true } },
    },
    definition: { linkSupport: true },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } },
  },
};

const start = (capabilities) => LspClient.start(BUILT_SERVER, { extension: false, settings: SETTINGS, capabilities });

/** Results come as diagnostics. */
async function analysed(client) {
  const coins = client.open('coins.fpomdp', COINS);
  await coins.command('analyze');
  await client.until(() => coins.published?.diagnostics.some(({ code }) => code === 'scheme-bound'));
  return coins;
}

for (const [kind, capabilities] of Object.entries({ modern: MODERN, empty: {} })) {
  describe(`with ${kind} capabilities`, () => {
    const isModern = capabilities === MODERN;
    let client;
    before(async () => (client = await start(capabilities)));
    after(() => client.process.kill());

    for (const folder of FOLDERS) {
      test(`every feature answers in ${folder}, in the editor's spelling`, async () => {
        client.folder = folder;
        const coins = await analysed(client);
        const { uri } = coins;
        const { start: position } = coins.rangeOf('A == B');
        assert.match(await coins.hover('scheme Apart'), /Stages to go/);
        assert.ok((await coins.hints()).length > 0);

        const commands = (await coins.request('codeLens')).map((lens) => lens.command).filter((c) => c.command);
        for (const { command, arguments: args } of commands) {
          assert.ok(client.capabilities.executeCommandProvider.commands.includes(command));
          assert.equal(args[0], uri);
        }
        const why = commands.find(({ command }) => command === 'fpomdp.explain');
        await client.request('workspace/executeCommand', why);
        assert.match(
          client.received.findLast(({ method }) => method === 'window/showMessage').params.message,
          /^Where could Apart lose\?/,
        );

        const [definition] = await coins.request('definition', { position });
        assert.equal(definition[isModern ? 'targetUri' : 'uri'], uri);
        assert.equal(definition[isModern ? 'targetRange' : 'range'].start.line, 2);
        const references = await coins.request('references', { position, context: { includeDeclaration: true } });
        assert.deepEqual(
          references.map((location) => location.uri),
          Array(3).fill(uri),
        );
        assert.equal((await coins.request('rename', { position, newName: 'Last' })).changes[uri].length, 3);
        assert.ok((await coins.request('completion', { position })).items.some(({ label }) => label === 'B'));
        assert.deepEqual(Object.keys((await coins.fixes('Apart ='))[0].edit.changes), [uri]);
        assert.ok((await coins.request('semanticTokens/full')).data.length > 0);

        const symbols = await coins.request('documentSymbol');
        const stamp = (isModern ? symbols[0].children : symbols).find(({ name }) => name === 'Same');
        if (!isModern) assert.deepEqual([stamp.location.uri, stamp.containerName], [uri, symbols[0].name]);
        assert.ok(stamp && [...symbols, ...(symbols[0].children ?? [])].every((symbol) => symbol.kind <= 18));

        coins.replace('horizon 1', 'horizon    1');
        const edits = await coins.request('formatting', { options: { tabSize: 2, insertSpaces: true } });
        coins.edit(...edits.toReversed());
        assert.equal(coins.text.getText(), COINS);
        coins.close();
        await client.until(() => coins.published.diagnostics.length === 0);

        const flat = client.open('tiger.pomdp', FLAT_TIGER.replace('listen open-left', 'listen listen'), 'pomdp');
        await client.until(() => flat.published?.diagnostics.length > 0);
        flat.close();
      });
    }

    test('hovers and completions come in the format that was asked for, with their tables lined up', async () => {
      const coins = await analysed(client);
      const { end: position } = coins.rangeOf('scheme Apart');
      const { contents } = await coins.request('hover', { position });
      const { items } = await coins.request('completion', { position: coins.rangeOf('A == B').start });
      for (const { kind } of [contents, items[0].documentation])
        assert.equal(kind, isModern ? 'markdown' : 'plaintext');
      assert.doesNotMatch(contents.value, isModern ? /&emsp;|\u00a0/ : /&emsp;|\u00a0|```|\*\*|\\|\|/);
      assert.match(
        contents.value,
        isModern ? /\| Stages to go \| .*\n\| -{12} \| / : /Stages to go {2}\S.*\n.{12} {2}\S/,
      );
    });

    test('snippets and signature help come in a form that the editor knows', async () => {
      const coins = [...client.documents.values()].findLast(({ uri }) => uri.endsWith('coins.fpomdp'));
      const { items } = await coins.request('completion', { position: coins.rangeOf(' reward if A').end });
      const inserted = (wanted) =>
        items.filter(({ label }) => label === wanted).map(({ textEdit }) => textEdit.newText);
      assert.deepEqual(inserted('bernoulli'), [isModern ? 'bernoulli($1)' : 'bernoulli']);
      assert.equal(inserted('if').length, isModern ? 2 : 1);
      assert.ok(items.every(({ command }) => command === undefined));
      const typed = client.open('typed.fpomdp', 'model M const C = pow(2, ');
      const { signatures } = await typed.request('signatureHelp', { position: typed.rangeOf('pow(2, ').end });
      assert.deepEqual(signatures[0].parameters[1].label, isModern ? [10, 18] : 'exponent');
      assert.equal(signatures[0].documentation.kind, isModern ? 'markdown' : 'plaintext');
      assert.equal(await typed.request('signatureHelp', { position: typed.rangeOf('model').end }), null);
      typed.close();
    });

    test('only the kinds of action that were asked for are offered', async () => {
      const coins = [...client.documents.values()].findLast(({ uri }) => uri.endsWith('coins.fpomdp'));
      const offered = (...only) =>
        coins.request('codeAction', { range: coins.rangeOf('Apart ='), context: { diagnostics: [], only } });
      assert.deepEqual(await offered('refactor', 'source.organizeImports', 'quick'), []);
      assert.equal((await offered('refactor', 'quickfix')).length, 1);
    });

    test('nothing outside LSP or beyond the capabilities is sent, and the server exits cleanly', async () => {
      const allowed = ['textDocument/publishDiagnostics', 'window/logMessage', 'window/showMessage'];
      if (isModern) allowed.push('workspace/configuration');
      assert.deepEqual(new Set(client.received.map(({ method }) => method)), new Set(allowed));
      assert.equal(await client.stop(), 0);
    });
  });
}

describe('an older editor', () => {
  const client = new LspClient(BUILT_SERVER);
  after(() => client.process.kill());
  const refused = (request, code) => assert.rejects(request, { code });
  const initialize = () =>
    client.request('initialize', {
      processId: null,
      rootUri: null,
      capabilities: { workspace: MODERN.workspace },
      initializationOptions: { settings: { ...SETTINGS, trigger: 'manual' } },
    });
  let answer = {};
  client.connection.onRequest('workspace/configuration', () => [answer]);

  test('is not served before it initializes, nor initialized twice', async () => {
    const early = client.open('early.fpomdp', COINS);
    await refused(early.request('codeLens'), ErrorCodes.ServerNotInitialized);
    await initialize();
    client.notify('initialized', {});
    await refused(initialize(), ErrorCodes.InvalidRequest);
    assert.equal(await early.request('codeLens'), null);
  });

  test('keeps its initial settings while it has no others, and is asked when they change', async () => {
    const coins = client.open('coins.fpomdp', COINS);
    assert.match((await coins.lenses())[0], /Not analysed/);
    answer = SETTINGS;
    client.notify('workspace/didChangeConfiguration', { settings: null });
    await client.until(() => coins.published?.diagnostics.some(({ code }) => code === 'analysis'));
  });

  test('gets a quick fix as a command, which edits the text', async () => {
    client.folder = FOLDERS[1];
    const typo = client.open('typo.fpomdp', COINS.replace('A == B', 'a == B'));
    const [fix] = await typo.fixes('a == B');
    await client.request('workspace/executeCommand', fix);
    typo.edit(
      ...client.received.findLast(({ method }) => method === 'workspace/applyEdit').params.edit.changes[typo.uri],
    );
    assert.equal(typo.text.getText(), COINS);
  });

  test('is refused after shutdown, and can still exit', async () => {
    await client.request('shutdown');
    await refused(client.request('workspace/executeCommand', { command: 'fpomdp.cancel' }), ErrorCodes.InvalidRequest);
    client.notify('exit');
    assert.equal((await client.exited)[0], 0);
  });
});

test('a request about a place hears that the content was modified, if an edit overtakes it', async () => {
  const text = TextDocument.create('file:///m.fpomdp', 'fpomdp', 1, 'model M');
  const reading = Promise.withResolvers();
  const wire = new Wire(() => ({ documents: new Map([[text.uri, text]]), modelAt: () => reading.promise }));
  const position = text.positionAt(7);
  const ask = (method, params) => wire.incoming({ jsonrpc: '2.0', id: method, method, params });
  ask('initialize', {});
  const held = ['hover', 'formatting', 'completion', 'codeLens'].map((name) =>
    ask(`textDocument/${name}`, { textDocument: { uri: text.uri }, position }),
  );
  TextDocument.update(text, [{ range: { start: position, end: position }, text: 'ore' }], 2);
  reading.resolve({ record: { source: { syntax: {} } } });
  assert.deepEqual(
    (await Promise.all(held)).map(({ method, params }) => params.code ?? method),
    [LSPErrorCodes.ContentModified, LSPErrorCodes.ContentModified, 'textDocument/completion', 'textDocument/codeLens'],
  );
});
