// Drives real VS Code, with the built extension, in Chromium.
import assert from 'node:assert/strict';
import { accessSync, constants, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { after, afterEach, before } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Browser, chromium, type FrameLocator, type Locator, type Page } from 'playwright-core';
import { type CodeServer, startCodeServer } from '../../scripts/code-server.ts';

/** Every run leaves its screenshots here, failures included. */
export const SCREENSHOTS = join(import.meta.dirname, 'screenshots');
const PATIENCE_MS = 60_000;
const THEMES = { light: 'Light Modern', dark: 'Dark Modern', contrast: 'Dark High Contrast' };

const SETTINGS = {
  'breadcrumbs.enabled': false,
  'editor.autoClosingBrackets': 'never',
  'editor.minimap.enabled': false,
  'editor.occurrencesHighlight': 'off',
  'editor.stickyScroll.enabled': false,
  'files.autoSave': 'off',
  'files.hotExit': 'off',
  // The tests are about what is shown, not about how fast this machine is.
  'fpomdp.backgroundSeconds': 20,
  'workbench.colorTheme': THEMES.dark,
  'workbench.reduceMotion': 'on',
};

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  for (const path of process.env.CHROMIUM ? [process.env.CHROMIUM] : onPath) {
    try {
      accessSync(path, constants.X_OK);
      return path;
    } catch {}
  }
  throw new Error('Chromium was not found. Install it, or set CHROMIUM to the path of a Chromium or Chrome.');
}

export function launchChromium() {
  return chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] });
}

/** Repeats `attempt` until it stops throwing. */
export async function eventually(attempt) {
  for (const endsAt = Date.now() + PATIENCE_MS; ; await sleep(200)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > endsAt) throw error;
    }
  }
}

const plain = (text) => text.replaceAll('\u00a0', ' ').replaceAll('\u200b', '');

export class Editor {
  server: CodeServer;
  browser: Browser;
  page: Page;

  async start({ settings = {}, width = 1280, height = 900 } = {}) {
    this.browser = await launchChromium();
    this.server = await startCodeServer({ ...SETTINGS, ...settings });
    const context = await this.browser.newContext({ viewport: { width, height } });
    await context.route(
      (url) => url.origin !== this.server.origin,
      (route) => route.abort(),
    );
    context.setDefaultTimeout(PATIENCE_MS);
    this.page = await context.newPage();
    await this.page.goto(this.server.urlFor('coins.fpomdp'));
    await this.status(/fpomdp/);
    await this.command('View: Close Primary Side Bar');
    await this.closeAll();
  }

  async stop() {
    await this.browser?.close();
    await this.server?.stop();
  }

  /** The text editor that has, or last had, the focus. */
  get code(): Locator {
    return this.page.locator('.editor-instance .monaco-editor[data-uri]').first();
  }

  /** The page inside the visible webview. */
  get webview(): FrameLocator {
    return this.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  }

  /** Chooses an entry in the quick pick that is open. */
  async pick(label, typed = label) {
    await this.page.locator('.quick-input-box input').fill(typed);
    const name = this.page.locator('.label-name').getByText(label, { exact: true });
    await this.page.locator('.quick-input-list .monaco-list-row', { has: name }).first().click();
  }

  /** Runs a palette command, by its whole title. */
  async command(title) {
    await this.page.keyboard.press('F1');
    await this.pick(title, `>${title}`);
  }

  /** Opens a file of the workspace, which holds the examples. With `text`, the file is written first. */
  async open(file, text?) {
    const path = join(this.server.workspace, file);
    if (text !== undefined) writeFileSync(path, text);
    await this.page.keyboard.press('F1');
    await this.pick(file, path);
    await this.page.locator('.tab.active', { hasText: file }).first().waitFor();
    await this.code.locator('.view-line').first().waitFor();
  }

  /** Answers the save dialog that is opening, with a file of the workspace. */
  async saveAs(file) {
    const dialog = this.page.locator('.quick-input-widget');
    const ok = dialog.getByRole('button', { name: 'OK' });
    await ok.waitFor();
    await eventually(async () => assert.match(await dialog.locator('input[type=text]').first().inputValue(), /\.\w+$/));
    const [input, path] = [dialog.locator('input[type=text]').first(), join(this.server.workspace, file)];
    // The dialog may still be reading a folder, and then writes over what was typed.
    await eventually(async () => {
      await input.fill(path);
      await sleep(500);
      assert.equal(await input.inputValue(), path);
    });
    await ok.click();
  }

  /** Closes every editor, and drops its edits. */
  async closeAll() {
    await this.page.keyboard.press('Escape');
    for (const tabs = this.page.locator('.tabs-container .tab'); (await tabs.count()) > 0;) {
      const count = await tabs.count();
      await this.command('View: Revert and Close Editor');
      await eventually(async () => assert.ok((await tabs.count()) < count));
    }
    await this.command('Notifications: Clear All Notifications');
  }

  /** Selects the first occurrence of a text in the model. */
  async select(text) {
    // A hover that still has the focus takes the key that goes to the top.
    await eventually(async () => {
      await this.page.keyboard.press('Escape');
      await this.command('View: Focus First Editor Group');
      await this.page.keyboard.press('ControlOrMeta+Home');
      await this.page.keyboard.press('ControlOrMeta+F');
      const find = this.code.getByRole('textbox', { name: 'Find', exact: true });
      // The cursor moves only when the text in the box changes.
      await find.clear();
      await find.fill(text);
      await this.code.locator('.find-widget .matchesCount', { hasText: /^1 of/ }).waitFor({ timeout: 3000 });
    });
    await this.page.keyboard.press('Escape');
  }

  async replace(text, replacement) {
    await this.select(text);
    await this.page.keyboard.insertText(replacement);
  }

  /** Puts the cursor on the last character of the first occurrence of a text. */
  async goTo(text) {
    await this.select(text);
    await this.page.keyboard.press('ArrowRight');
    await this.page.keyboard.press('ArrowLeft');
  }

  /** Opens the hover at the end of a text, and returns its words once they match. */
  async hover(text, expected: RegExp) {
    await this.goTo(text);
    const hover = this.code.locator('.monaco-hover:not(.hidden)').first();
    // A pointer that rests on the text dismisses the keyboard's hover.
    await this.page.mouse.move(0, 0);
    return eventually(async () => {
      for (const key of ['Escape', 'ControlOrMeta+K', 'ControlOrMeta+I']) await this.page.keyboard.press(key);
      await hover.getByText(expected).first().waitFor({ timeout: 3000 });
      return plain(await hover.innerText({ timeout: 1000 }));
    });
  }

  /** Applies a quick fix at the end of a text. */
  async quickFix(text, title: RegExp) {
    await this.goTo(text);
    const action = this.page.locator('.action-widget .monaco-list-row', { hasText: title }).first();
    // VS Code drops the request for the menu if the cursor or the diagnostics have just changed.
    await eventually(async () => {
      for (const key of ['Escape', 'ControlOrMeta+Period']) await this.page.keyboard.press(key);
      // A transparent layer takes the pointer until it has moved.
      await action.hover({ force: true, timeout: 3000 });
      await action.click({ timeout: 3000 });
    });
  }

  /** The lines of the model that are on the screen. */
  async visibleText() {
    return plain((await this.code.locator('.view-line').allInnerTexts()).join('\n'));
  }

  /** Waits until the status bar item matches. */
  async status(expected: RegExp) {
    await this.page.locator('.statusbar-item[id$="fpomdp.status"]', { hasText: expected }).waitFor();
  }

  async notification(expected: RegExp) {
    await this.page.locator('.notification-list-item-message', { hasText: expected }).first().waitFor();
  }

  lens(title: RegExp | string): Locator {
    return this.code.locator('.codelens-decoration > *', { hasText: title });
  }

  /** Clicks a lens until its effect shows. VS Code drops a click on a lens that it is redrawing. */
  async clickLens(title: RegExp | string, effect: Locator) {
    await eventually(async () => {
      if (!(await effect.isVisible())) await this.lens(title).first().click({ timeout: 3000 });
      await effect.waitFor({ timeout: 3000 });
    });
  }

  /** The Problems view, as `severity line: message`. It is opened if need be. */
  async problems(): Promise<string[]> {
    const view = this.page.locator('.markers-panel');
    if (!(await view.isVisible())) await this.command('Problems: Focus on Problems View');
    const rows = await view.locator('.monaco-list-row:has(.marker-icon)').evaluateAll((elements) =>
      elements.map((row) => {
        const severity = /error|warning|info/.exec(row.querySelector('.marker-icon').className)[0];
        const line = /\d+/.exec(row.querySelector('.marker-line')?.textContent ?? '')?.[0];
        const lines = [...row.querySelectorAll('.marker-message')].map((part) => part.textContent);
        return `${severity} ${line}: ${lines.join(' ')}`;
      }),
    );
    return rows.map(plain);
  }

  /** Waits until each pattern matches one problem, and there are no others. */
  async expectProblems(...patterns: RegExp[]) {
    await eventually(async () => {
      const problems = await this.problems();
      const matched = patterns.every((pattern) => problems.some((problem) => pattern.test(problem)));
      assert.ok(matched && problems.length === patterns.length, `The problems are:\n${problems.join('\n')}`);
    });
  }

  async theme(name: keyof typeof THEMES) {
    await this.command('Preferences: Color Theme');
    await this.pick(THEMES[name]);
    await this.page
      .locator(`.monaco-workbench.${{ light: 'vs', dark: 'vs-dark', contrast: 'hc-black' }[name]}`)
      .waitFor();
  }

  async screenshot(name, of: Page | Locator = this.page) {
    mkdirSync(SCREENSHOTS, { recursive: true });
    await of.screenshot({ path: join(SCREENSHOTS, `${name}.png`) });
  }
}

/** One VS Code for the tests of a file. Each test starts with no editor open. */
export function useEditor(options?: Parameters<Editor['start']>[0]) {
  const editor = new Editor();
  before(() => editor.start(options));
  afterEach(async (t) => {
    if (!t.passed) await editor.screenshot(`failed-${t.name.replaceAll(/\W+/g, '-')}`);
    await editor.closeAll();
  });
  after(() => editor.stop());
  return editor;
}
