// With marked, the renderer of VS Code's hovers.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { marked } from 'marked';
import { paragraphs, table, text } from '../../server/views/markdown.ts';
import { plainText, portableMarkdown } from '../../server/wire/markup.ts';

const PIECES = [
  ...'!"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~ a1',
  '1.',
  '---',
  '    ',
  'http://a.b',
  'WWW.a.b',
  'a@b.cd',
  '&lt;',
  '<b>',
];
const texts = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 6 })
  .map((pieces) => pieces.join(''))
  .filter((plain) => plain.trim() !== '');
const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
const html = (plain) => plain.trim().replaceAll(/[&<>"']/g, (mark) => ENTITIES[mark]);
const holds = (check) => fc.assert(fc.property(texts, check), { seed: 1, numRuns: 10_000 });

test('any text is rendered as itself, in a paragraph', () => {
  holds((plain) => assert.equal(marked.parse(text(plain)), `<p>${html(plain)}</p>\n`));
});

test('any text is rendered as itself, in a cell', () => {
  holds((plain) => {
    const cell = /<td align="left">(.*?)&emsp;<\/td>/.exec(marked.parse(table([plain], { A: String, B: String })))[1];
    assert.equal(cell.replaceAll('\u00a0', ' '), html(plain));
  });
});

test('figures and marginals need no escapes, for editors that show Markdown as it is', () => {
  const plain = '12.1 - 8·F3 (E): keep {F3, F4}; U = 0.';
  assert.equal(text(plain), plain);
});

test('any text is itself again for an editor that wants plain text, and renders alike in portable Markdown', () => {
  const check = (plain) => {
    const markdown = paragraphs(text(plain), table([plain], { A: String, B: String }));
    const cell = plain.trim();
    assert.equal(plainText(markdown), `${cell}\n\n${'A'.padEnd(cell.length)}  B\n${cell}  ${cell}`);
    const rendered = marked.parse(markdown).replaceAll(/&emsp;| align="left"/g, '');
    assert.equal(marked.parse(portableMarkdown(markdown)), rendered.replaceAll('\u00a0', ' '));
  };
  fc.assert(fc.property(texts, check), { seed: 1, numRuns: 1000 });
});
