import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, useEditor } from './harness.ts';

const editor = useEditor({ settings: { 'editor.scrollBeyondLastLine': false } });

test('a term in a hover opens the glossary at its entry, and lenses keep their buttons beside it', async () => {
  await editor.open('factory.fpomdp');
  await editor.status(/Optimal value 12\.1/);
  await editor.replace('reward 3.3', 'reward 5.3');
  await editor.status(/Optimal value 14\.1, up 2 from 12\.1/);
  await editor.replace('reward 5.3', 'reward 3.3');
  await editor.status(/Optimal value 12\.1, down 2 from 14\.1/);
  await editor.hover('model Factory', /First action/);
  await editor.screenshot('verdict');

  await editor.hover('scheme Closest', /Why does this lose/);
  await editor.code.locator('.monaco-hover a', { hasText: 'Measured loss' }).click();
  const heading = editor.webview.getByRole('heading', { name: 'Measured loss' });
  await eventually(async () =>
    assert.ok(await heading.evaluate((one) => one.getBoundingClientRect().top < innerHeight)),
  );

  await eventually(async () => {
    const { x, width } = await editor.code.boundingBox();
    const buttons = await editor
      .lens(/^Report$/)
      .filter({ visible: true })
      .all();
    assert.ok(width < 700 && buttons.length > 0);
    for (const box of await Promise.all(buttons.map((button) => button.boundingBox())))
      assert.ok(box.x + box.width < x + width);
  });
  await editor.screenshot('glossary');
});
