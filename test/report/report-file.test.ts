import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { readFpomdp } from '../../src/language/read.ts';
import { reportHtml } from '../../src/node/report-file.ts';
import { decode } from '../../src/report/codec.ts';
import { analysed } from '../support/analysed.ts';

const text = readFileSync(new URL('samples/markup.fpomdp', import.meta.url), 'utf8');
const { problem, sources } = readFpomdp(text);
const analysis = analysed(problem);
const html = reportHtml({ problem, analysis, sources, fileName: 'private/folder/<b>.fpomdp', text });
const inside = (opening) => html.split(opening)[1].split(/<\/(?:script|style)>/)[0];

test('the file holds the results and the source, and of the path only the name', () => {
  const saved = decode(gunzipSync(Buffer.from(inside('id="saved-report">'), 'base64')).toString());
  assert.deepEqual([saved.fileName, saved.text, saved.sources], ['<b>.fpomdp', text, sources]);
  assert.deepEqual(saved.solution, analysis.solution);
});

test("none of the user's text is in the markup", () => {
  assert.doesNotMatch(html, /onerror=|command:|<b>/);
});

test('the policy allows the one script and the one style sheet, and nothing else', () => {
  const hash = (code) => `'sha256-${createHash('sha256').update(code).digest('base64')}'`;
  const [script, style] = [inside('<script>'), inside('<style>')];
  assert.deepEqual(/Content-Security-Policy" content="(.*?)"/.exec(html)[1].split('; '), [
    "default-src 'none'",
    `script-src ${hash(script)}`,
    `style-src ${hash(style)}`,
    "base-uri 'none'",
    "form-action 'none'",
  ]);
  // A browser would end the element elsewhere, or change what it hashes.
  assert.doesNotMatch(script + style, /<!--|<\/script|<\/style|\r/i);
});
