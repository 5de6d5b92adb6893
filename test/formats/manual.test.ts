import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readCassandra } from '../../src/formats/cassandra/read.ts';
import { lineAt } from '../../src/support/finding.ts';
import { DEFAULT_MEMORY_MEGABYTES, LIMITS } from '../../src/support/limits.ts';
import { textOf } from '../support/files.ts';
import { blocksOf } from '../support/manual.ts';

test('the table of limits has every limit, with its figure', () => {
  const [running, files] = textOf('docs/limits.md').split('## Files');
  const figures = [...files.matchAll(/(\d[\d,e+]*)( MB)? \|$/gm)].map(
    ([, figure, unit]) => Number(figure.replaceAll(',', '')) * (unit ? 2 ** 20 : 1),
  );
  assert.deepEqual(figures, Object.values(LIMITS));
  assert.ok(running.includes(`${DEFAULT_MEMORY_MEGABYTES.toLocaleString('en')} MB`));
});

test('the example of a .pomdp file has just the finding that its comment states, on that line', () => {
  const [text] = blocksOf('docs/formats.md', 'pomdp');
  assert.deepEqual(
    readCassandra(text).findings.map(({ severity, message, span }) => [
      lineAt(text, span.start),
      `${severity}: ${message}`,
    ]),
    [[lineAt(text, text.indexOf('#')), /# (.*)/.exec(text)[1]]],
  );
});
