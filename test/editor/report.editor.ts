import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { eventually, useEditor } from './harness.ts';
import { expectPlainText, MARKUP_MODEL, showView } from './report-page.ts';

const editor = useEditor({ width: 1360 });

async function openReport(file, text?) {
  await editor.open(file, text);
  await editor.command('fpomdp: Show Report');
  await standing('done');
  return editor.webview;
}

function standing(label) {
  return editor.webview.locator('header .badge', { hasText: label }).waitFor();
}

function selectionIs(expected) {
  return editor.page.locator('.statusbar-item[id="status.editor.selection"]', { hasText: expected }).waitFor();
}

test('the factory: a vector leads to its source, the agents part, and a point becomes a scheme', async () => {
  const report = await openReport('factory.fpomdp');

  await showView(report, 'Vectors');
  await report.getByLabel('Filter').fill('ProcessP34');
  await report.getByRole('grid').getByRole('button', { name: 'ProcessP34' }).click();
  await selectionIs(/Ln 29, Col 18 \(10 selected\)/);

  await showView(report, 'Stepper');
  await report.getByLabel('Scheme').selectOption('Closest');
  for (let step = 1; step < 7; step++) {
    await report.getByText(new RegExp(`^Step ${step},.* Both agents take`)).waitFor();
    await report.getByRole('button', { name: 'Next step' }).click();
  }
  await report
    .getByText(/exact one takes RejectP34, and the approximate one takes ProcessP34\. That loses 1\./)
    .waitFor();
  await editor.screenshot('report-stepper-dark');

  await showView(report, 'Loss and cost');
  await report.getByRole('button', { name: /^Insert: KL, constraints 6: measured loss 1/ }).click();
  await eventually(async () => assert.match(await editor.visibleText(), /scheme Found = \{FM, F1\}/));
  await report.getByText(/^Found is lossy/).waitFor();
  await standing('done');

  for (const theme of ['contrast', 'light']) {
    await editor.theme(theme);
    const background = (locator) => locator.evaluate((element) => getComputedStyle(element).backgroundColor);
    await eventually(async () => assert.equal(await background(report.locator('body')), await background(editor.code)));
    await editor.page.mouse.move(0, 0);
    await editor.screenshot(`report-loss-${theme}`);
  }
});

test('the report withdraws its results from a broken model, and follows the active one', async () => {
  const report = await openReport('factory.fpomdp');
  await showView(report, 'Vectors');
  await editor.replace('bernoulli(0.5)', 'bernoulli(1.5)');
  await standing('1 error');
  assert.doesNotMatch(await report.locator('body').innerText(), /Optimal|12\.1|StampP1/);

  await editor.open('tiger.fpomdp');
  await report.getByText('Optimal value 19.371').waitFor();
  await report.getByRole('tabpanel', { name: 'Vectors' }).getByText('9 vectors').waitFor();
});

test('names stay plain text in the panel, and in the file that the palette exports', async () => {
  await expectPlainText(await openReport('markup.fpomdp', readFileSync(MARKUP_MODEL, 'utf8')));

  await editor.command('fpomdp: Export Report as HTML');
  await editor.saveAs('saved.html');
  await editor.notification(/Wrote saved\.html/);
  const saved = await editor.browser.newPage();
  await saved.goto(pathToFileURL(join(editor.server.workspace, 'saved.html')).href);
  await expectPlainText(saved);
  await showView(saved, 'Stepper');
  await saved.getByRole('table').getByRole('button', { name: '[go](command:x)' }).click();
  await saved.getByRole('dialog').getByText('// <b>bold</b> [run](command:x)').waitFor();
  await saved.close();
});
