// What the report's tests share. `page` is the panel's frame in VS Code, or a saved report in the browser.
import assert from 'node:assert/strict';
import { join } from 'node:path';

export const VIEWS = [
  'Loss and cost',
  'Networks',
  'Vectors',
  'Value function',
  'Policy graph',
  'Stepper',
  'Simulation',
];
export const MARKUP_MODEL = join(import.meta.dirname, '..', 'report', 'samples', 'markup.fpomdp');

export async function showView(page, name) {
  await page.getByRole('tab', { name }).click();
  await page.getByRole('tabpanel', { name }).waitFor();
}

/** Every view of markup.fpomdp shows its names letter for letter, and has made no element of them. */
export async function expectPlainText(page) {
  const action = '<img src=x onerror=alert(1)>';
  const names = {
    'Loss and cost': ['<a href=x>S</a>', '{<b>A</b>, **B**}'],
    Networks: [action, '[go](command:x)', '<b>A</b>′', '<i>O</i>'],
    Vectors: [action, '<b>A</b>·**B**'],
    'Value function': [action, '[go](command:x)'],
    'Policy graph': [action, '[yes](command:x)'],
    Stepper: [action, '<i>O</i> = <u>no</u>', '**B**'],
    Simulation: ['<a href=x>S</a>', '**B**'],
  };
  assert.equal(await page.locator('h1').textContent(), '<h1>M</h1></script>');
  for (const view of VIEWS) {
    await showView(page, view);
    for (const name of names[view]) await page.getByRole('tabpanel').filter({ hasText: name }).waitFor();
    assert.equal(await page.locator('body :is(img, a, b, i, u, h1 *)').count(), 0, view);
  }
}

/** What a reader would see as cut off, covered, blank or nameless. It runs in the page. */
export function layoutFaults() {
  const faults = [];
  const view = document.querySelector('[role=tabpanel]');
  const isInside = (a, b) => a.left >= b.left - 1 && a.right <= b.right + 1;
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
  if (document.documentElement.scrollWidth > innerWidth) faults.push('the page is wider than the window');
  if (/could not be drawn|This view needs|\bNaN\b|undefined|\[object/.test(view.textContent))
    faults.push(view.textContent);
  if (view.querySelector('svg, table, [role=grid]') === null) faults.push('the view is empty');
  for (const cell of view.querySelectorAll(
    '[role=grid], [role=gridcell], td, th, button, .scrolls:not(:has(.policy))',
  )) {
    if (cell.scrollWidth > cell.clientWidth + 1) faults.push(`clipped: ${cell.textContent.slice(0, 60)}`);
  }
  for (const cell of view.querySelectorAll('th, td')) {
    const texts = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT);
    for (let text; (text = texts.nextNode());) {
      for (const { 0: word, index } of text.data.matchAll(/\b[A-Za-z]{2,20}\b/g)) {
        const range = new Range();
        range.setStart(text, index);
        range.setEnd(text, index + word.length);
        if (new Set([...range.getClientRects()].map(({ top }) => top)).size > 1) faults.push(`broken: ${word}`);
      }
    }
  }
  for (const drawing of view.querySelectorAll('svg')) {
    const frame = (drawing.closest('.chart') === null ? drawing : document.body).getBoundingClientRect();
    const parts = [...drawing.querySelectorAll('text, .point')].map((part) => ({
      name: part.getAttribute('aria-label') ?? part.textContent,
      box: part.getBoundingClientRect(),
    }));
    parts.forEach(({ name, box }, at) => {
      if (!isInside(box, frame)) faults.push(`outside its drawing: ${name}`);
      for (const other of parts.slice(0, at)) if (overlap(box, other.box)) faults.push(`${name} covers ${other.name}`);
    });
  }
  for (const control of view.querySelectorAll('button, select, input, [role=button]')) {
    const name = control.getAttribute('aria-label') ?? control.labels?.[0]?.textContent ?? control.textContent;
    if (name.trim() === '') faults.push(`unlabelled: ${control.outerHTML.slice(0, 60)}`);
  }
  return faults;
}
