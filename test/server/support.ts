import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, afterEach, before } from 'node:test';
import { DIST, ROOT } from '../../scripts/project.ts';
import { example } from '../support/files.ts';
import { FOLDERS, LspClient } from '../support/lsp-client.ts';

export const BUILT_SERVER = [join(DIST, 'cli.cjs'), 'lsp', '--stdio'];
export const FAULTY_SERVER = [join(ROOT, 'test', 'support', 'faulty-server.ts')];

/** Ample, since no test is about how fast this machine is. */
export const SETTINGS = { backgroundSeconds: 120, threads: 1 };

export const FLAT_TIGER = `discount: 0.75
values: reward
states: left right
actions: listen open-left open-right
observations: hear-left hear-right
T: listen
identity
T: open-left
uniform
T: open-right
uniform
O: listen
0.85 0.15
0.15 0.85
O: open-left
uniform
O: open-right
uniform
R: listen : * : * : * -1
R: open-left : left : * : * -100
R: open-left : right : * : * 10
R: open-right : left : * : * 10
R: open-right : right : * : * -100
`;

/** No exact solve of it ends within a test. */
export const LONG_MODEL = example('network').replace(/^horizon \d+/m, 'horizon 40');

/** Each text matches its pattern, and there are no others. */
export function assertMatches(texts, patterns) {
  assert.equal(texts.length, patterns.length, texts.join('\n'));
  patterns.forEach((pattern, index) => assert.match(texts[index], pattern));
}

/** One server for the tests of a file. Each starts with no document open, the usual settings and the next folder. */
export function useServer(args = BUILT_SERVER) {
  const server = { client: null, configure: (changes) => server.client.configure({ ...SETTINGS, ...changes }) };
  before(async () => (server.client = await LspClient.start(args, { settings: SETTINGS })));
  afterEach(async () => {
    const { client } = server;
    for (const document of client.documents.values()) document.close();
    client.configure(SETTINGS);
    await client.request('fpomdp/noAnswer', {});
    client.documents.clear();
    client.folder = FOLDERS[(FOLDERS.indexOf(client.folder) + 1) % FOLDERS.length];
  });
  after(() => server.client.stop());
  return server;
}
