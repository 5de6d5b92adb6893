// What stays in view when time runs out, on results that are made to measure.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { lensesOf } from '../../server/views/lenses.ts';
import { statusOf } from '../../server/views/status.ts';
import { readFpomdp } from '../../src/language/read.ts';
import { analysed } from '../support/analysed.ts';
import { example } from '../support/files.ts';

const text = example('coins');
const reading = readFpomdp(text, {});
const source = { textDocument: TextDocument.create('file:///coins.fpomdp', 'fpomdp', 1, text), reading, syntax: null };
const whole = analysed(reading.problem);

function outOfTime(solution) {
  const loss = { loss: 1234.5678, interval: [1111.111, 1357.913], atMost: 1400, exact: false, runs: 2000 };
  const declared = whole.declared.map((one) => ({
    ...one,
    lossless: false,
    loss,
    totals: { ...one.totals, guaranteed: false },
  }));
  const analysis = { ...whole, declared, status: 'outOfBudget', solution: { ...whole.solution, ...solution } };
  return { source, lastValid: source, state: 'outOfBudget', problem: reading.problem, analysis, valueBeforeEdit: null };
}

const BRACKET = outOfTime({ method: 'point', value: -123456.789, upper: -12345.678 });
const MEASURED = outOfTime({ method: 'factored', value: 62.34, valueInterval: [61.7, 63] });

test('the status bar keeps the value, and the factored solver has not failed', () => {
  assert.equal(statusOf(BRACKET).label, 'Optimal value -123500 to -12340 · stopped at the time limit');
  assert.equal(statusOf(MEASURED).label, 'Measured value 62.34 ± 0.66 · best so far');
  assert.doesNotMatch(statusOf(MEASURED).detail, /time limit|ran out/);
});

test("a lens's last button ends within 85 characters", () => {
  for (const record of [BRACKET, MEASURED]) {
    for (const lenses of Map.groupBy(lensesOf(record, true), ({ range }) => range.start.line).values()) {
      const titles = lenses.map(({ command }) => command.title);
      const upToButtons = titles.slice(0, lenses.findLastIndex(({ command }) => command.command !== '') + 1);
      assert.ok(upToButtons.join(' | ').length <= 85, titles.join(' | '));
    }
  }
});
