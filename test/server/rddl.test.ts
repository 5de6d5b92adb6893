// A problem in RDDL whose domain and instance are two documents.
import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { scratch, textOf } from '../support/files.ts';
import { assertMatches, useServer } from './support.ts';

const server = useServer();
const orchard = textOf('examples/orchard.rddl');
const [DOMAIN, INSTANCE] = orchard.replace('horizon = 4', 'horizon = 1').split(/^(?=non-fluents)/m);

function onDisk(t, files) {
  const folder = scratch(t);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  server.client.folder = pathToFileURL(folder).href;
  return folder;
}

const shows = (document, pattern) =>
  server.client.until(
    () => document.published !== null && pattern.test(document.diagnostics.join('\n')),
    () => `${pattern}, but got ${document.diagnostics}`,
  );

const lastAbout = (name) =>
  server.client.received
    .findLast(({ method, params }) => method === 'textDocument/publishDiagnostics' && params.uri.endsWith(name))
    ?.params.diagnostics.map(({ message }) => message);

test('an unsaved edit of the domain updates its instance, until the domain is closed', async (t) => {
  onDisk(t, { 'domain.rddl': DOMAIN, 'trees.rddl': INSTANCE });
  const trees = await server.client.open('trees.rddl', INSTANCE, 'rddl').reaches('done');
  assertMatches(trees.diagnostics, [/^information on "three_trees": .*Optimal value 2;/]);
  const domain = server.client.open('domain.rddl', DOMAIN, 'rddl');
  domain.replace('[~blighted(?t)', '[5 * ~blighted(?t)');
  await shows(trees, /Optimal value 10;/);
  await trees.reaches('done');
  assert.match(await domain.hover('    blighted'), /three_trees[^]*correlation/i);
  assert.match(await trees.hover('blighted'), /correlation/i);
  domain.close();
  await shows(trees, /Optimal value 2;/);
});

test('a finding lies in the file that has the mistake, and once only', async (t) => {
  onDisk(t, { 'domain.rddl': DOMAIN });
  const domain = server.client.open('domain.rddl', DOMAIN, 'rddl');
  const trees = await server.client.open('trees.rddl', INSTANCE, 'rddl').reaches('done');
  domain.replace('if (spray(?t))', 'if (spry(?t))');
  await shows(trees, /^warning on "orchard": .*domain\.rddl, line 28: There is no fluent "spry"/);
  await domain.reaches('broken');
  assertMatches(domain.diagnostics, [/^error on "spry": .*Did you mean "spray"/]);
  await assert.rejects(trees.command('analyze'), /domain\.rddl, line 28/);
  domain.replace('spry', 'spray');
  trees.replace('blighted(west)', 'blighted(best)');
  await shows(trees, /^error on "best"/);
  await shows(domain, /^$/);
});

test('a closed domain has its findings while an instance is open, and a change on the disk is followed', async (t) => {
  const folder = onDisk(t, { 'domain.rddl': DOMAIN.replace('0.7 else', '0.7 +') });
  const trees = await server.client.open('trees.rddl', INSTANCE, 'rddl').reaches('broken');
  assertMatches(lastAbout('domain.rddl'), [/Expected "else"/]);
  const changed = () =>
    server.client.notify('workspace/didChangeWatchedFiles', {
      changes: [{ uri: `${server.client.folder}/domain.rddl`, type: 2 }],
    });
  writeFileSync(join(folder, 'domain.rddl'), DOMAIN);
  changed();
  await trees.reaches('done');
  assert.deepEqual(lastAbout('domain.rddl'), []);
  rmSync(join(folder, 'domain.rddl'));
  changed();
  await shows(trees, /^error on "orchard": There is no domain "orchard"/);
});

test('a domain on its own has no error, and lists its instances', async (t) => {
  const other = INSTANCE.replace('three_trees', 'more');
  onDisk(t, { 'i10.rddl': other, 'i9.rddl': INSTANCE, 'stranger.rddl': INSTANCE.replaceAll('orchard', 'wood') });
  const domain = await server.client.open('domain.rddl', DOMAIN, 'rddl').reaches('broken');
  assert.deepEqual(domain.diagnostics, []);
  assert.deepEqual([domain.status.label, domain.status.isPart], ['domain orchard', true]);
  assert.deepEqual(await domain.lenses(), ['4: 2 instances in this folder | three_trees (i9.rddl) | more (i10.rddl)']);
  await assert.rejects(domain.command('analyze'), /no model without an instance\. Use i9\.rddl or i10\.rddl/);
});

test('with the trigger onSave, saving the domain analyses its instance', async (t) => {
  onDisk(t, { 'domain.rddl': DOMAIN });
  server.configure({ trigger: 'onSave' });
  const trees = await server.client.open('trees.rddl', INSTANCE, 'rddl').reaches('done');
  const domain = server.client.open('domain.rddl', DOMAIN, 'rddl');
  domain.replace('[~blighted(?t)', '[5 * ~blighted(?t)');
  await trees.reaches('outdated');
  domain.save();
  await shows(trees, /^information on "three_trees": .*Optimal value 10;/);
});
