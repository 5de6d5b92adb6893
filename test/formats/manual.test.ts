import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { DEFAULT_MEMORY_MEGABYTES } from '../../src/analysis/options.ts';
import { readCassandra } from '../../src/formats/cassandra/read.ts';
import { lineAt } from '../../src/support/finding.ts';
import { LIMITS } from '../../src/support/limits.ts';

const page = (name) => readFileSync(new URL(`../../docs/${name}.md`, import.meta.url), 'utf8');

test('the table of limits has every limit, with its figure', () => {
  const figures = [...page('limits').matchAll(/(\d[\d,e+]*)( MB)? \|$/gm)].map(
    ([, figure, unit]) => Number(figure.replaceAll(',', '')) * (unit ? 2 ** 20 : 1),
  );
  assert.deepEqual(figures, [...Object.values(LIMITS), DEFAULT_MEMORY_MEGABYTES * 2 ** 20]);
});

test('the example of a .pomdp file has just the finding that its comment states, on that line', () => {
  const [, text] = /```pomdp\n([^]*?)```/.exec(page('formats'));
  assert.deepEqual(
    readCassandra(text).findings.map(({ severity, message, span }) => [
      lineAt(text, span.start),
      `${severity}: ${message}`,
    ]),
    [[lineAt(text, text.indexOf('#')), /# (.*)/.exec(text)[1]]],
  );
});
