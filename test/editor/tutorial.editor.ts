// The tutorial's steps in VS Code. Its commands run in test/tutorial.test.ts, and these screenshots are the manual's pictures.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { blocksOf, TUTORIAL } from '../support/manual.ts';
import { useEditor } from './harness.ts';
import { showView } from './report-page.ts';

const settings = { 'editor.autoIndent': 'none', 'fpomdp.backgroundSeconds': 8, 'workbench.colorTheme': 'Light Modern' };
const editor = useEditor({ settings, width: 1500, height: 1500 });

async function append(piece) {
  await editor.command('View: Focus First Editor Group');
  await editor.page.keyboard.press('ControlOrMeta+End');
  await editor.page.keyboard.insertText(`${piece}\n`);
}

test("the tutorial's wells, from an empty file to the step at which the agents differ", async () => {
  const [variables, start, actions, scheme] = blocksOf(TUTORIAL, 'fpomdp');
  await editor.open('wells.fpomdp', '');
  for (const piece of [variables, start]) await append(piece);
  await editor.status(/error/);
  await append(actions);
  await editor.status(/Optimal cost 17\.0095/);
  await append(scheme);
  await editor.expectProblems(
    /^info 1: .*keep \{Polluted\[2\], Polluted\[3\]\}, which loses nothing from this start\.$/,
    /^warning \d+: Separate is lossy: .*measured loss of 6\.6625/,
  );
  await editor.command('View: Toggle Panel Visibility');
  assert.match(await editor.hover('model Wells', /What that loses/), /First action: Test\[2\] or Test\[3\]/);
  await editor.screenshot('tutorial-editor', editor.code.locator('.monaco-hover:not(.hidden)').first());

  await editor.page.keyboard.press('Escape');
  await editor.clickLens('Report', editor.page.locator('.tab', { hasText: 'Report: wells.fpomdp' }));
  const report = editor.webview;
  const view = report.getByRole('tabpanel');
  await report.getByRole('button', { name: /^Insert: Search, constraints 5: measured loss 0\./ }).waitFor();
  await report.locator('header .badge', { hasText: 'done' }).waitFor();
  await editor.screenshot('report-loss', view.locator('.curves'));

  await showView(report, 'Networks');
  await report.getByLabel('Action').selectOption('Test[2]');
  await editor.screenshot('report-networks', view.locator('.card').first());

  await showView(report, 'Stepper');
  await report.getByLabel('Scheme').selectOption('Separate');
  await report.getByRole('button', { name: /^Positive/ }).click();
  await report.getByText(/the exact one takes CleanAll, and the approximate one takes Clean\[1\]/).waitFor();
  await editor.screenshot('tutorial-stepper', view);

  await showView(report, 'Simulation');
  await report.getByText('1,000 runs of 3 steps', { exact: true }).waitFor();
  await editor.screenshot('report-simulation', view);
});
