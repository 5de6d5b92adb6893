// A problem in several files, on the command line and in the library.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { loadModel, parseModel, problemOf, sourceOf } from '../../../src/library/model.ts';
import { fpomdp, jsonOf } from '../../support/cli.ts';
import { scratch } from '../../support/files.ts';
import { sampleText } from '../helpers.ts';

const [DOMAIN, FACTS, INSTANCE] = sampleText('pump.rddl').split(/^(?=non-fluents|instance)/m);

function onDisk(t, files) {
  const folder = scratch(t);
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return (name) => path.join(folder, name);
}

const placesOf = (loading) =>
  loading.then(assert.fail, ({ diagnostics }) =>
    diagnostics.map(({ file, line, message }) => `${path.basename(file)}:${line}: ${message}`).join('\n'),
  );

test('blocks are found by name in the folder, however their files are saved and whatever else lies there', async (t) => {
  const at = onDisk(t, {
    'Rules.RDDL': Buffer.from(`\ufeff${DOMAIN.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'facts.rddl.txt': Buffer.from(`// Thi\xe9baux\n${FACTS}`, 'latin1'),
    'run.rddl': INSTANCE.replaceAll(' ', '\u00a0'),
    'old.rddl': '// domain pumps {\ndomain other { nonsense',
    'picture.rddl': Buffer.from([0x1f, 0x8b, 0]),
    'folder.rddl/domain.rddl': DOMAIN,
  });
  const model = await loadModel(at('run.rddl'));
  assert.deepEqual(model, await parseModel(sampleText('pump.rddl')));
  // It is read again for an override, with the domain that it was loaded with.
  fs.rmSync(at('Rules.RDDL'));
  assert.equal((await problemOf(sourceOf(model), { horizon: 3 })).model.horizon, 3);
});

test('a domain that is missing or ambiguous is not guessed, and the option settles it', async (t) => {
  const at = onDisk(t, {
    'a/i.rddl': FACTS + INSTANCE,
    'i.rddl': FACTS + INSTANCE,
    'd1.rddl': DOMAIN,
    'd2.rddl': DOMAIN.replaceAll('rest', 'idle'),
  });
  assert.match(await placesOf(loadModel(at('a/i.rddl'))), /^i\.rddl:8: There is no domain "pumps".*--domain/);
  assert.match(await placesOf(loadModel(at('i.rddl'))), /Several files have a domain "pumps": d1\.rddl and d2\.rddl/);
  assert.ok((await loadModel(at('a/i.rddl'), { domain: at('d2.rddl') })).actions.includes('idle'));
  assert.ok((await parseModel(FACTS + INSTANCE, { domain: at('d1.rddl') })).actions.includes('rest'));
  assert.match(await placesOf(loadModel(at('i.rddl'), { domain: at('a/i.rddl') })), /has no domain "pumps"/);
  await assert.rejects(loadModel(at('i.rddl'), { domain: at('none.rddl') }), /Cannot read .*none\.rddl/);
});

test('check shows a finding in the file that has the mistake', async (t) => {
  const at = onDisk(t, { 'elsewhere/d.rddl': DOMAIN.replace('if (rest)', 'if (rust)'), 'i.rddl': FACTS + INSTANCE });
  const { stdout, status } = await fpomdp('check', at('i.rddl'), '--domain', at('elsewhere/d.rddl'));
  assert.equal(status, 1);
  assert.match(stdout, /d\.rddl:23:27: error: There is no fluent "rust".*\n 23 \| +surge = Bernoulli\(if \(rust\)/);
});

test('a domain on its own is valid, and is no model', async (t) => {
  const at = onDisk(t, { 'd.rddl': DOMAIN, 'i.rddl': FACTS + INSTANCE, 'wrong.rddl': 'domain w { reward = x; }' });
  const { files, diagnostics } = await jsonOf('check', at('d.rddl'), at('wrong.rddl'));
  assert.deepEqual(
    [files.map(({ valid }) => valid), diagnostics.map(({ code }) => code)],
    [[true, false], ['unknown-name']],
  );
  assert.match(
    await placesOf(loadModel(at('d.rddl'))),
    /^d\.rddl:2: The domain pumps is no model without an instance\. Use i\.rddl\./,
  );
});
