// The saved report, in Chromium alone. Every view's screenshot is left beside those of the editor's tests.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { after, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { runNode } from '../../scripts/project.ts';
import { readFpomdp } from '../../src/language/read.ts';
import { reportHtml } from '../../src/node/report-file.ts';
import { analysed } from '../support/analysed.ts';
import { folder, fpomdp } from '../support/cli.ts';
import { inCorpus, withCorpus } from '../support/files.ts';
import { fleetRule } from '../support/term-sets.ts';
import { eventually, launchChromium, SCREENSHOTS } from './harness.ts';
import { layoutFaults, showView, VIEWS } from './report-page.ts';

let browser;
before(async () => {
  runNode([join('scripts', 'build.ts'), 'cli', 'report']);
  browser = await launchChromium();
  mkdirSync(SCREENSHOTS, { recursive: true });
});
after(() => browser.close());

/** The test fails if the page asks for anything, breaks its own policy, or throws. */
async function open(t, file) {
  const page = await browser.newPage({ viewport: { width: 640, height: 900 } });
  const url = pathToFileURL(join(folder, file)).href;
  const complaints = [];
  page.on('request', (request) => request.url() !== url && complaints.push(request.url()));
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  t.after(async () => {
    await page.close();
    assert.deepEqual(complaints, []);
  });
  await page.goto(url);
  return page;
}

async function reportOn(t, model, ...flags) {
  const file = `${basename(model)}.html`;
  const { stderr } = await fpomdp('analyze', model, '--report', file, '--force', ...flags);
  assert.match(stderr, /Wrote .*\.html/);
  return open(t, file);
}

const MODELS = [
  ['examples/factory.fpomdp', {}],
  ['examples/tiger.fpomdp', {}],
  ['examples/line.fpomdp', {}, '--time-limit', '5'],
  [inCorpus('spudd/coffee.90.SPUDD'), withCorpus, '--time-limit', '6', '--method', 'point'],
];

for (const [model, options, ...flags] of MODELS) {
  test(`no view of ${basename(model)} has anything clipped, covered, empty or unlabelled`, options, async (t) => {
    const page = await reportOn(t, model, ...flags);
    for (const view of VIEWS) {
      await showView(page, view);
      await expectSound(page, `saved-${basename(model)}-${view}`);
    }
  });
}

async function expectSound(page, name) {
  await eventually(async () => assert.deepEqual(await page.evaluate(layoutFaults), [], name));
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    await page.screenshot({ path: join(SCREENSHOTS, `${name}-${colorScheme}.png`), fullPage: true });
  }
}

async function enter(page, label, number) {
  await page.getByLabel(label, { exact: true }).fill(`${number}`);
  await page.keyboard.press('Enter');
}

test('playing the factory: no name is broken, and a correlation that the user sets changes the decision', async (t) => {
  const page = await reportOn(t, 'examples/factory.fpomdp');
  for (const width of [1100, 900, 760, 640]) {
    await page.setViewportSize({ width, height: 900 });
    await eventually(async () => assert.deepEqual(await page.evaluate(layoutFaults), [], `${width}`));
  }
  await showView(page, 'Stepper');
  await page.getByLabel('Scheme').selectOption('Closest');
  for (let step = 0; step < 2; step++) await page.getByRole('button', { name: 'Next step' }).click();
  await page.getByText(/the update after StampP2 needed another correlation/).waitFor();
  await expectSound(page, 'play-kept');

  await page.getByLabel('From', { exact: true }).selectOption('A belief that you set');
  await enter(page, 'Stages to go', 1);
  await page.getByRole('button', { name: 'Unset FM' }).click();
  await page.getByLabel('Set a variable').selectOption('F3');
  await page.getByLabel('Together with').selectOption('F4');
  await enter(page, 'Probability of F3, F4', 0.01);
  await page
    .getByText(/exact one takes RejectP34, and the approximate one takes ProcessP34\. That loses 7\.46/)
    .waitFor();
  await expectSound(page, 'play-belief');
});

test('playing the tiger: the user opens a door too early, and runs are plotted', async (t) => {
  const page = await reportOn(t, 'examples/tiger.fpomdp');
  await showView(page, 'Stepper');
  await page.getByLabel('Action', { exact: true }).selectOption('OpenLeft');
  await page.getByText(/The policy takes Listen\. You take OpenLeft in place of Listen\. That loses 45\.97/).waitFor();
  await expectSound(page, 'play-action');
  await showView(page, 'Simulation');
  await page.getByLabel('Run', { exact: true }).selectOption('The worst run');
  await expectSound(page, 'play-tiger-runs');
});

test('the graph explains its sign for a loop, only where it draws one', async (t) => {
  const text = 'model Idle\ndiscount 0.9\nstate Lit: bool\naction Wait { reward 1 }\n';
  writeFileSync(join(folder, 'idle.fpomdp'), text);
  for (const [model, loops] of [
    ['idle.fpomdp', 1],
    ['examples/factory.fpomdp', 0],
  ]) {
    const page = await reportOn(t, model);
    await showView(page, 'Policy graph');
    await page.getByText(/^The graph has/).waitFor();
    assert.equal(await page.getByText('What follows ↻ leads back to the same box.').count(), loops);
  }
});

test('the simulation words a loss as the diagnostic does', async (t) => {
  const page = await reportOn(t, 'examples/factory.fpomdp');
  await showView(page, 'Simulation');
  await page.getByLabel('Scheme', { exact: true }).selectOption('Closest');
  await page.getByText('In the analysis, this scheme has a measured loss of 1.').waitFor();
});

test('playing the fleet, whose vectors are sums of terms', async (t) => {
  const text = readFileSync(join(folder, 'examples', 'fleet.fpomdp'), 'utf8');
  const { problem, sources } = readFpomdp(text);
  const analysis = analysed(problem, { depth: 'solve', valueFunction: fleetRule(problem.model), runs: 10 });
  writeFileSync(join(folder, 'fleet.html'), reportHtml({ problem, sources, analysis, fileName: 'fleet', text }));
  const page = await open(t, 'fleet.html');
  await showView(page, 'Stepper');
  await page.getByLabel('From', { exact: true }).selectOption('A belief that you set');
  await enter(page, 'Probability of BadBatch', 1);
  await page.getByText(/^Step 1\. .*Both agents take Recall/).waitFor();
  await page.getByText('An estimate of what each action costs').waitFor();
  await expectSound(page, 'play-fleet');
  await page.getByLabel('From', { exact: true }).selectOption("The model's initial belief");
  await showView(page, 'Simulation');
  await page.getByLabel('Run', { exact: true }).waitFor();
  await expectSound(page, 'play-fleet-runs');
});

test('the keyboard alone declares a point, and goes from a vector to its source', async (t) => {
  const page = await reportOn(t, 'examples/factory.fpomdp');
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const tabTo = async (locator) => {
    await locator.waitFor();
    for (let presses = 0; !(await locator.evaluate((element) => element === document.activeElement)); presses++) {
      assert.ok(presses < 40);
      await press('Tab');
    }
  };
  await tabTo(page.getByRole('button', { name: /^Declare: Search, constraints 6: guaranteed bound 0/ }));
  await press('Enter');
  assert.equal(await page.getByLabel('Declaration').inputValue(), 'scheme Found = {FM, F3} {F3, F4}');
  await press('Escape');

  await page.getByRole('tab', { selected: true }).focus();
  await press('ArrowRight', 'ArrowRight');
  await tabTo(page.getByRole('grid'));
  await press('End');
  // The rows are in the order of their importance.
  for (let row = Number(await page.getByRole('grid').getAttribute('aria-rowcount')) - 2; ; row--) {
    if ((await page.locator(`#row-${row}[aria-selected=true]`).innerText()).includes('ProcessP34')) break;
    await press('ArrowUp');
  }
  await page.getByRole('heading', { name: /1 stage to go: ProcessP34/ }).waitFor();
  await press('Enter');
  assert.equal(
    await page.getByRole('dialog', { name: 'factory.fpomdp, line 29' }).locator('mark').innerText(),
    'ProcessP34',
  );
});

test('of 10,000 vectors the table draws those in view, and sorts them all', async (t) => {
  const text = readFileSync(join(folder, 'examples', 'coins.fpomdp'), 'utf8');
  const { problem, sources } = readFpomdp(text);
  const analysis = analysed(problem, { depth: 'schemes' });
  const [set] = analysis.solution.valueFunction.stages[0].sets;
  const many = (item) => Array.from({ length: 10_000 }, (_, index) => item(index));
  const plan = analysis.found.vectors[0][0][0];
  analysis.found.sources = null;
  set.vectors = many((index) => set.vectors[index % 2]);
  analysis.found.vectors[0][0] = many((index) => ({ ...plan, switchSet: [index], bound: (index * 7) % 10_000 }));
  const html = reportHtml({
    problem,
    sources,
    analysis: { ...analysis, recommended: null, declared: [null] },
    fileName: 'coins',
    text,
  });
  writeFileSync(join(folder, 'many.html'), html);

  const page = await open(t, 'many.html');
  await showView(page, 'Vectors');
  const rows = page.getByRole('grid').getByRole('rowgroup').getByRole('row');
  const hasCells = (row, pattern) =>
    eventually(async () => assert.match((await row.innerText()).replace(/\s+/g, ' '), pattern));
  for (let clicks = 0; clicks < 2; clicks++) await page.getByRole('button', { name: /^Step (bound|estimate)/ }).click();
  await hasCells(rows.first(), /^#2857 .* 9999/);
  await page.getByRole('grid').evaluate((grid) => (grid.scrollTop = grid.scrollHeight));
  await hasCells(rows.last(), /^#0 /);
  assert.ok((await rows.count()) < 40);
});

test('a term opens the glossary at its entry, and the other bounds are there on request', async (t) => {
  const page = await reportOn(t, 'examples/factory.fpomdp');
  assert.doesNotMatch(await page.locator('body').innerText(), /U = /);
  await page.getByText('All bounds').click();
  await page.getByRole('link', { name: 'branch and bound' }).click();
  await page.getByRole('dialog').locator('[aria-current=true]', { hasText: 'U adds up' }).waitFor();
});
