import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { parseModel, sweep } from '../../src/library/index.ts';
import { sweepHtml } from '../../src/node/report-file.ts';
import { WAGER } from '../sweep/samples.ts';
import { useEditor } from './harness.ts';
import { layoutFaults } from './report-page.ts';

const editor = useEditor({ width: 1360, height: 1200 });

test('the lens on a constant sweeps it, and the plot marks where the advice changes', async () => {
  await editor.open('wager.fpomdp', WAGER);
  await editor.clickLens('Sweep', editor.page.locator('.quick-input-title', { hasText: 'Sweep P' }));
  const input = editor.page.locator('.quick-input-box input');
  await input.fill('0..1.1:0.1');
  await input.press('Enter');

  const view = editor.webview.getByRole('tabpanel', { name: 'Sweep' });
  await view.getByText('12 points: 11 done and 1 failed.').waitFor();
  assert.deepEqual(await view.getByRole('list', { name: 'Changes' }).getByRole('listitem').allTextContents(), [
    'Between P = 0.6 and 0.7, the first action changes from Pass to Bet.',
    'Between P = 0.6 and 0.7, the recommendation changes from {} to {A, B}.',
  ]);
  await view.getByText(/^At P = 1\.1: .*The probability -0\.1 is outside/).waitFor();
  await editor.screenshot('sweep');
  assert.equal(
    await view
      .getByRole('figure')
      .filter({ hasText: /^Value/ })
      .locator('.change line')
      .count(),
    2,
  );
  assert.deepEqual(await view.evaluate(layoutFaults), []);

  await editor.replace('0.25', '0.5');
  await view.getByText(/^This sweep is outdated/).waitFor();
});

test('a saved sweep plots along either of two names, and keeps names as text', async () => {
  const model = await parseModel(WAGER.replace('Bet', '"<b>Bet</b>"'));
  const file = join(editor.server.workspace, 'sweep.html');
  writeFileSync(file, sweepHtml(await sweep(model, { vary: { P: [0.5, 0.7, 0.9], STAKE: [0.1, 1] }, jobs: 1 })));
  const page = await editor.browser.newPage();
  await page.goto(pathToFileURL(file).href);
  await page.getByText('There is no change in the first action and the recommendation').waitFor();
  await page.getByLabel('Along').selectOption('STAKE');
  await page.getByLabel('At', { exact: true }).selectOption('P = 0.9');
  await page
    .getByRole('list', { name: 'Changes' })
    .getByText('Between STAKE = 0.1 and 1, the first action changes from Pass to <b>Bet</b>.')
    .waitFor();
  await editor.screenshot('sweep-saved', page);
  assert.equal(await page.locator('b').count(), 0);
  await page.close();
});
