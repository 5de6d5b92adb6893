import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, useEditor } from './harness.ts';
import { layoutFaults, showView, VIEWS } from './report-page.ts';

// The default time limit for the background. Analyze Model gets less than its default, to keep the test short.
const editor = useEditor({
  settings: { 'fpomdp.backgroundSeconds': undefined, 'fpomdp.commandSeconds': 15 },
  width: 1360,
});

const RECOMMENDED = /^info 5: Measured cost ([\d.]+) ± ([\d.]+); .*keep \{BadBatch, Cracked\[i\]\} for i in 1\.\.20/;

async function costInProblems() {
  const [summary] = (await editor.problems()).filter((problem) => problem.startsWith('info 5'));
  assert.match(summary ?? '', RECOMMENDED);
  assert.doesNotMatch(summary, /Rusty|Salt/);
  const [cost, margin] = RECOMMENDED.exec(summary).slice(1).map(Number);
  return { cost, least: cost - margin, most: cost + margin };
}

test('the fleet gets a measured value and a recommendation unasked, and Analyze Model goes on from there', async (t) => {
  await editor.open('fleet.fpomdp');
  const opened = Date.now();
  const secondsUntil = async (what, attempt) => {
    await eventually(attempt);
    t.diagnostic(`${what} after ${((Date.now() - opened) / 1000).toFixed(1)} s`);
  };
  await secondsUntil('A value', async () => assert.match((await editor.problems()).join(), /Measured cost/));
  await secondsUntil('A recommendation', costInProblems);
  await editor.status(/Measured cost.*best so far/);
  const before = await costInProblems();

  await editor.command('fpomdp: Analyze Model');
  await editor.notification(/Measured cost/);
  await editor.command('Notifications: Clear All Notifications');
  const after = await eventually(costInProblems);
  t.diagnostic(`The cost went from ${JSON.stringify(before)} to ${JSON.stringify(after)}`);
  // How much is learnt depends on the machine, and each cost is a mean of fresh runs.
  assert.notDeepEqual(after, before);
  assert.ok(after.least <= before.most);
  assert.match((await editor.problems()).join('\n'), /Independent .*has a measured loss of \d/);

  const hover = await editor.hover('action Recall', /[Ss]witch.set/);
  assert.match(hover, /sum of up to \d+ terms.*Estimated.cost.*BadBatch.*\{BadBatch,.Cracked\[i\]\}/s);
  await editor.screenshot('fleet-hover');

  await editor.command('fpomdp: Show Report');
  const report = editor.webview;
  for (const view of VIEWS) {
    await showView(report, view);
    await editor.screenshot(`fleet-${view.replaceAll(' ', '-').toLowerCase()}`);
    await eventually(async () => assert.deepEqual(await report.locator('body').evaluate(layoutFaults), [], view));
  }
  await showView(report, 'Stepper');
  await report.getByLabel('Scheme').selectOption('Independent');
  await report.getByRole('button', { name: 'Run until they differ' }).click();
  await report.getByText(/The agents differ: the exact one takes/).waitFor();
  await editor.screenshot('fleet-stepper-differs');
});
