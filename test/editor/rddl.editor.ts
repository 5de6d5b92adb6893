import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { eventually, useEditor } from './harness.ts';

const editor = useEditor();
const ORCHARD = readFileSync(new URL('../../examples/orchard.rddl', import.meta.url), 'utf8');

test('the example in RDDL is highlighted, analysed and explained', async () => {
  await editor.open('orchard.rddl');
  await editor.status(/Optimal value \d/);
  await editor.hover('  blighted', /[Cc]orrelation/);
  await editor.screenshot('rddl-example');
  const colours = await editor.code
    .locator('.view-line span span')
    .evaluateAll((spans) => new Set(spans.map((span) => getComputedStyle(span).color)).size);
  assert.ok(colours >= 5, `${colours} colours`);
});

test('a domain opens its instance from a lens, and an unsaved edit of it reaches the instance', async () => {
  const [domain, instance] = ORCHARD.replaceAll('orchard', 'grove').split(/^(?=non-fluents)/m);
  await editor.open('trees.rddl', instance);
  await editor.status(/1 error/);
  await editor.closeAll();
  await editor.open('grove.rddl', domain);
  await editor.status(/domain grove/);
  const lens = editor.code.locator('.codelens-decoration a', { hasText: /three_trees/ });
  await lens.waitFor();
  await editor.screenshot('rddl-domain');
  await lens.click();
  await editor.status(/Optimal value \d/);
  await editor.open('grove.rddl');
  await editor.replace('if (spray', 'if (spry');
  await editor.open('trees.rddl');
  await editor.status(/1 error/);
  await eventually(async () =>
    assert.match((await editor.problems()).join('\n'), /error 28: There is no fluent "spry"/),
  );
  await editor.screenshot('rddl-error');
});
