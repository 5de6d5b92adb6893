import assert from 'node:assert/strict';
import { existsSync, globSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { parsePolicy } from '../../src/agent/policy-file/parse.ts';
import { FLAT_TIGER, LONG_MODEL } from '../server/support.ts';
import { example } from '../support/files.ts';
import { eventually, useEditor } from './harness.ts';

// The default time limit, within which even the largest model here must get its bounds.
const editor = useEditor({ settings: { 'fpomdp.backgroundSeconds': undefined, 'editor.scrollBeyondLastLine': false } });

const FACTORY = /^info 2: Optimal value 12\.1; start with StampP1; keep \{FM, F3\} \{F3, F4\}, which loses nothing\./;
const CLOSEST_LOSES = /^warning 39: Closest is lossy: it drops .*\{F3, F4\}.*measured loss of 1, .*at most 1\.25 /;
const DIRECTED = /^info 41: Directed is lossless/;

/** The editor page's picture: the end of the model with a hover, over a short Problems view. */
async function portrait() {
  const { page } = editor;
  await page.setViewportSize({ width: 1280, height: 780 });
  const panel = page.locator('.part.panel');
  await eventually(async () => {
    const { y } = await panel.boundingBox();
    await page.mouse.move(900, y - 2);
    await page.mouse.down();
    await page.mouse.move(900, 610);
    await page.mouse.up();
    assert.ok(Math.abs((await panel.boundingBox()).y - 610) < 10);
  });
  await editor.goTo('require');
  // VS Code brings a lens up to date only while it is in view.
  await eventually(async () => assert.equal(await editor.lens('Analyze').filter({ visible: true }).count(), 2));
  await eventually(async () => {
    await editor.code.locator('.view-line').getByText('ProcessP34').hover();
    await editor.code.getByText('itself only').waitFor({ timeout: 3000 });
  });
  await editor.screenshot('factory');
  await page.setViewportSize({ width: 1280, height: 900 });
}

test('the factory: diagnostics, a hover, a command, an edit, and a broken model', async () => {
  await editor.open('factory.fpomdp');
  await editor.expectProblems(FACTORY, CLOSEST_LOSES, DIRECTED);
  await editor.status(/Optimal value 12\.1/);

  const hover = await editor.hover('action ProcessP34', /itself only/);
  assert.match(hover, /16 - 8·F3 - 8·F4 - 2000·F3·F4\s+\{F3, F4\}/);

  await editor.command('fpomdp: Analyze Model');
  await editor.notification(/Optimal value 12\.1: .*First action: StampP1/);
  await editor.command('Notifications: Clear All Notifications');

  await portrait();

  await editor.replace('-2000', '0');
  await editor.expectProblems(
    /^info 2: .*keep no correlation, which loses nothing/,
    /^info 39: Closest is lossless/,
    DIRECTED,
  );

  await editor.replace('bernoulli(0.5)', 'bernoulli(1.5)');
  await editor.expectProblems(/^error 11: .*1\.5/);
  await editor.status(/1 error/);
  await editor.lens('No result: the model has errors').first().waitFor();
  await eventually(async () => assert.doesNotMatch(await editor.code.innerText(), /Optimal|bound|Lossless/));
});

test('a lens explains why Closest loses, and the quick fix makes its warning go', async () => {
  await editor.open('factory.fpomdp');
  await editor.expectProblems(FACTORY, CLOSEST_LOSES, DIRECTED);
  await editor.goTo('scheme Closest');
  await editor.lens('Why does this lose?').click();
  const dialog = editor.page.locator('.monaco-dialog-box');
  await dialog.getByText(/the exact agent takes RejectP34/).waitFor();
  await editor.screenshot('why');
  await editor.page.keyboard.press('Escape');

  await editor.quickFix('scheme Closest', /to make Closest lossless/);
  await editor.expectProblems(FACTORY, /^info 39: Closest is lossless/, DIRECTED);
  assert.match(await editor.visibleText(), /scheme Closest = \{F1, F2\} \{FM, F3\} \{F3, F4\}/);
});

test('a .pomdp file: the error is on its bad row, and once fixed the file converts', async () => {
  await editor.open('Tiger.POMDP', FLAT_TIGER.replace('0.15 0.85', '0.15 0.95'));
  await editor.expectProblems(/^error 14: .*listen.*right.*1\.1|^error 14: .*1\.1/);
  await editor.screenshot('bad-row');
  await editor.replace('0.15 0.95', '0.15 0.85');
  await editor.expectProblems(/^info \d+: Optimal value 1\.9334.*no correlation to drop/);

  await editor.command('fpomdp: Convert Model');
  await editor.pick('.fpomdp');
  await editor.saveAs('converted.fpomdp');
  await editor.page.locator('.tab.active', { hasText: 'converted.fpomdp' }).waitFor();
  await editor.lens(/^Optimal value 1\.9334/).waitFor();
  assert.match(readFileSync(join(editor.server.workspace, 'converted.fpomdp'), 'utf8'), /^action listen/m);
});

test('a .txt file is recognised by its content, and notes are left alone', async () => {
  await editor.open('notes.txt', 'Actions: buy milk\n');
  await editor.open('flat tiger.txt', FLAT_TIGER);
  await editor.expectProblems(/^info \d+: Optimal value 1\.9334/);
});

test('a model that is pasted into an untitled file is recognised, and typing on is helped', async () => {
  const { keyboard } = editor.page;
  const proposal = (text) =>
    editor.page.locator('.suggest-widget .monaco-list-row.focused', { hasText: text }).waitFor();
  await editor.command('File: New Untitled Text File');
  await editor.code.locator('.view-line').first().waitFor();
  await keyboard.insertText(example('coins'));
  await editor.status(/Optimal value/);

  await keyboard.type('state Worn: bool');
  await proposal('bool');
  await keyboard.press('Enter');
  await keyboard.type('action Rest { Wor');
  await proposal("Worn'");
  await keyboard.press('Enter');
  await keyboard.type(' ~ bern');
  await proposal('bernoulli');
  await keyboard.press('Enter');
  await editor.page.locator('.parameter-hints-widget .parameter.active', { hasText: 'probability' }).waitFor();
  await editor.screenshot('signature-help');
  const lines = (await editor.visibleText()).split('\n');
  for (const line of ['state Worn: bool', "action Rest { Worn' ~ bernoulli()"]) assert.ok(lines.includes(line), line);
});

test("the demo's address opens the workspace's own file, with its problems on it", async () => {
  await editor.page.goto(editor.server.urlFor('factory.fpomdp'));
  await editor.code.locator('.squiggly-info').first().waitFor();
  await editor.expectProblems(FACTORY, CLOSEST_LOSES, DIRECTED);
  await editor.page.locator('.markers-panel .monaco-list-row:has(.marker-icon)', { hasText: 'Closest' }).click();
  await editor.page.locator('.statusbar-item[id="status.editor.selection"]', { hasText: 'Ln 39' }).waitFor();
  assert.equal(await editor.page.locator('.tabs-container .tab').count(), 1);
});

test('an example opens unsaved, is simulated, and its policy is exported', async () => {
  await editor.command('fpomdp: New Model from Example');
  await editor.pick('factory');
  await editor.status(/Optimal value 12\.1/);
  await editor.command('fpomdp: Simulate a Scheme');
  await editor.pick('Closest');
  await editor.notification(/Measured loss of Closest: 1, by enumeration/);
  const runs = editor.webview.getByRole('tabpanel', { name: 'Simulation' });
  await runs.getByRole('rowheader', { name: 'Closest' }).waitFor();
  await runs.getByLabel('Trajectories').waitFor();
  await editor.screenshot('simulate');
  await editor.command('Notifications: Clear All Notifications');

  await editor.command('fpomdp: Export Policy');
  await editor.pick('.policy.json');
  await editor.saveAs('factory.policy.json');
  await editor.notification(/Wrote factory\.policy\.json/);
  const policy = parsePolicy(readFileSync(join(editor.server.workspace, 'factory.policy.json'), 'utf8'));
  assert.equal(policy.valueFunction.stages.length, 7);

  for (const [extension, call] of [
    ['.c', /^int factory_act\(/m],
    ['.py', /^act = /m],
  ] as const) {
    await editor.command('Notifications: Clear All Notifications');
    await editor.command('fpomdp: Export Policy');
    await editor.pick(extension);
    await editor.saveAs(`factory${extension}`);
    await editor.notification(new RegExp(`Wrote factory\\${extension}\\.`));
    assert.match(readFileSync(join(editor.server.workspace, `factory${extension}`), 'utf8'), call);
  }
});

test('a long analysis is cancelled from its progress bar, and the server restarts', async () => {
  // It is solved for as long as the time lasts, and a lens is quicker to reach than the palette.
  await editor.open('longer.fpomdp', LONG_MODEL.replace('N = 4', 'N = 8'));
  await editor.clickLens('Cancel', editor.page.locator('.statusbar-item', { hasText: 'cancelled' }));
  await editor.command('fpomdp: Analyze Model');
  const progress = editor.page.locator('.notification-list-item', { hasText: 'Analyzing longer.fpomdp' });
  await progress.getByRole('button', { name: 'Cancel' }).click();
  await editor.notification(/The analysis was cancelled/);
  await editor.closeAll();

  await editor.open('factory.fpomdp');
  await editor.status(/Optimal value 12\.1/);
  await editor.command('fpomdp: Restart Server');
  await editor.replace('reward 3.3', 'reward 5.3');
  await editor.status(/Optimal value 14\.1/);
});

test('a restart during an analysis says so in plain words, and another recovers from a failed start', async () => {
  const messages = () => editor.page.locator('.notification-list-item-message').allInnerTexts();
  await editor.open('long.fpomdp', LONG_MODEL);
  await editor.command('fpomdp: Analyze Model');
  await editor.notification(/Analyzing long\.fpomdp/);
  const [installed] = globSync('fpomdp.fpomdp-*/dist/server.cjs', { cwd: editor.server.extensions });
  const program = join(editor.server.extensions, installed);
  renameSync(program, `${program}.away`);
  try {
    await editor.command('fpomdp: Restart Server');
    await editor.notification(/did not start/);
    await editor.status(/server stopped/);
    await editor.command('Notifications: Show Notifications');
    await editor.screenshot('failed-start');
    const shown = (await messages()).join();
    assert.match(shown, /stopped before the command was done|The analysis was cancelled/);
    assert.doesNotMatch(shown, /connection|response/i);
  } finally {
    renameSync(`${program}.away`, program);
  }
  await editor.closeAll();
  await editor.command('fpomdp: Restart Server');
  await editor.open('factory.fpomdp');
  await editor.status(/Optimal value 12\.1/);
  await editor.page.locator('.editor-actions').getByRole('button', { name: 'Show Report' }).waitFor();
});

test('names with markup stay text in hovers and notifications', async () => {
  const name = '[x](command:workbench.action.quit) <b>$(bug)</b>';
  await editor.open('markup.fpomdp', example('factory').replaceAll('F3', `"${name}"`).replace('Closest', `"${name}"`));
  await editor.status(/Optimal value 12\.1/);
  assert.ok((await editor.hover('action ProcessP34', /itself only/)).includes(`{${name}, F4}`));
  assert.equal(
    await editor.code
      .locator(
        '.monaco-hover .rendered-markdown :is(a:not([data-href^="command:fpomdp.showGlossary"]), b, .codicon-bug)',
      )
      .count(),
    0,
  );
  await editor.command('fpomdp: Analyze Model');
  await editor.notification(/Optimal value 12\.1/);
  assert.equal(await editor.page.locator('.notification-list-item-message :is(a, b, .codicon-bug)').count(), 0);
});

test('the installed extension has its notices, and neither sources nor the command line', () => {
  const [folder] = globSync('fpomdp.fpomdp-*', { cwd: editor.server.extensions });
  const installed = join(editor.server.extensions, folder);
  assert.deepEqual(
    globSync(['**/*.{ts,tsx,map}', '**/node_modules', 'dist/{cli,library,runtime}.*'], { cwd: installed }),
    [],
  );
  const notices = readFileSync(join(installed, 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['glpk.js', 'langium', 'vscode-languageclient']) assert.ok(notices.includes(`\n${name} `), name);
});

test('the walkthrough opens the tiger beside itself', async () => {
  await editor.command('Welcome: Open Walkthrough...');
  await editor.pick('Get started with fpomdp');
  await editor.webview.getByText('A tiger behind one of two doors').waitFor();
  await editor.page.getByRole('button', { name: 'Open the Tiger', exact: true }).click();
  await editor.status(/Optimal value 19\.371/);
  await editor.lens(/^Optimal value 19\.371/).waitFor();
  const ticked = editor.page.locator('.getting-started-step:has(.complete)');
  await ticked.getByText('Open the tiger', { exact: true }).waitFor();
  assert.equal(await ticked.getByText('Open the factory', { exact: true }).count(), 0);
  // Beside the model there is no room for a step's media, so its text has to explain.
  const explanation = editor.page.locator('.getting-started-step.expanded .step-description-container');
  await explanation.getByText(/A tiger is behind one of two doors|gives each state a probability/).waitFor();
  await editor.screenshot('walkthrough');
});

const COFFEE = join(import.meta.dirname, '..', '..', '..', 'shared', 'corpus', 'spudd', 'coffee.90.SPUDD');
const VARIABLE = /recommended|needs to be kept|only hidden variable/;
const HOVERS = {
  'factory.fpomdp': {
    'model Factory': /What that loses/,
    'action StampP4': /[Ss]witch.set/,
    'F2, F3': VARIABLE,
    'scheme Closest': /Why does/,
  },
  'tiger.fpomdp': { 'model Tiger': /Vectors/, 'action Listen': /At every stage/, 'state Door': VARIABLE },
  'line.fpomdp': {
    'model Line': /What that loses/,
    'action Ship': /[Ss]witch.set/,
    'state Bad': VARIABLE,
    'scheme Independent': /this lose\?/,
  },
  'coffee.SPUDD': { '(variables': /Vectors/, 'action move': /[Ss]witch.set/, '(huc': VARIABLE },
};

for (const [file, hovers] of Object.entries(HOVERS)) {
  const isCorpus = file === 'coffee.SPUDD';
  test(`hovers on ${file} fit, in light and dark`, { skip: isCorpus && !existsSync(COFFEE) }, async () => {
    await editor.open(file, isCorpus ? readFileSync(COFFEE, 'utf8') : undefined);
    await editor.status(/Optimal|time limit/);
    // VS Code gives a hover a quarter of the editor's height, and scrolls the rest.
    await editor.page.setViewportSize({ width: 1280, height: 3200 });
    for (const theme of ['light', 'dark']) {
      await editor.theme(theme);
      for (const [place, expected] of Object.entries(hovers)) {
        await editor.hover(place, expected);
        const hover = editor.code.locator('.monaco-hover:not(.hidden) .monaco-hover-content').first();
        await editor.screenshot(`hover-${file.split('.')[0]}-${/\w+$/.exec(place)[0]}-${theme}`, hover);
        const fits = (box) => box.scrollWidth <= box.clientWidth + 1 && box.scrollHeight <= box.clientHeight + 1;
        assert.ok(await hover.evaluate(fits), `The hover on ${place} is larger than its box.`);
      }
    }
  });
}
