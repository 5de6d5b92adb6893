import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyEdits } from '../../src/language/findings.ts';
import { parse } from '../../src/language/module.ts';
import { format } from '../../src/language/syntax/format.ts';
import { isAvailable } from '../../src/model/model.ts';
import { lookUp } from '../../src/model/table.ts';
import { check, problemOf } from './check.ts';
import { lsp, open } from './editor.ts';

const CAR = 'model Car horizon 3 visible state Fuel: 0..2 visible state Open: bool\n';
const USED = 'default { reward if Open then Fuel else 0 }\n';

test('a condition holds by the visible values, beside at and in either order', () => {
  const { actions } = problemOf(`${CAR} def low = Fuel < 2
    action Drive[far in 1..2] at 2..3 when Fuel >= far {}
    action Fill when low and Open at 1 {}
    action Wait when Fuel >= 0 {}`).model;
  const names = (stage, fuel, open) =>
    actions.filter((action) => isAvailable(action, stage, [fuel, 0, 0, open])).map(({ name }) => name);
  assert.deepEqual(names(3, 2, 0), ['Drive[1]', 'Drive[2]', 'Wait']);
  assert.deepEqual(names(2, 1, 1), ['Drive[1]', 'Wait']);
  assert.deepEqual(names(1, 1, 1), ['Fill', 'Wait']);
  assert.deepEqual(names(1, 2, 1), ['Wait']);
  assert.ok(!('when' in actions[3]));
});

test('a condition reads only what the agent sees before it acts', () => {
  check('action Go when «A» {} action Wait {}', /^condition: A is hidden, so the agent could not tell/);
  check('def f = «Up[2]» action Go when f {} action Wait {}', /^condition: Up is hidden/);
  check('action Go when table («A») { true => true, else => false } {}', /^condition: A is hidden/);
  check('action Go when «Seen» {} action Wait {}', /^condition: Seen is an observation/);
  check(`${CAR}${USED} action Go when «Open'» {} action Wait {}`, /^prime: .*before the action/, {
    fixed: 'when Open {}',
  });
  check(`${CAR} def f = «Open» action Go when f' {} action Wait {}`, /^prime: /);
  check(`${CAR} action Go when «Fuel» {}`, /^type: /);
  check(`${CAR} action Go when «1 / Fuel» > 0 {}`, /^non-finite: .*when Fuel = 0/);
});

test("an action's lines need to make sense only where it is allowed", () => {
  const drive = (condition, lines) => `${CAR}${USED} action Drive when ${condition} { ${lines} } action Wait {}`;
  const lines = "Fuel' = Fuel - 1 Open' ~ bernoulli(1 / Fuel) reward 4 / Fuel";
  const [{ transitions, rewards }] = problemOf(drive('Fuel > 0', lines)).model.actions;
  const withFuel = (table, fuel) => lookUp(table, [fuel, 0, 0, 0]);
  assert.deepEqual(
    [1, 2].map((fuel) => [withFuel(transitions[0], fuel).values, withFuel(rewards.at(-1), fuel)]),
    [
      [[0], 4],
      [[1], 2],
    ],
  );
  check(drive('Fuel > 0', "Fuel' = «Fuel - 2»"), /^value-range: Fuel cannot be -1 when Fuel = 1:/);
  check(drive('Fuel > 0 or Open', "Fuel' = «Fuel - 1»"), /when Fuel = 0 and Open = true:/);
  check(`${CAR}${USED} default { Fuel' = «Fuel - 1» } action Drive when Fuel > 0 {} action Wait {}`, /^value-range/);
});

test('every visible value needs an action, at every stage', () => {
  check(`${CAR} action Drive when «Fuel > 0» {}`, /^no-action: No action is allowed when Fuel = 0\. The agent must/);
  check(`${CAR} action Drive when «Fuel > 0» {} action Fill when Open {}`, /when Fuel = 0 and Open = false\./);
  check(`${CAR} action Drive when «Fuel > 0» {} action Wait at 1, 3 {}`, /with 2 stages to go when Fuel = 0\./);
  check(`${CAR} action Drive when Fuel > 0 {} action Fill when Fuel == 0 or Open {}`);
  check(`${CAR}${USED} action Go when «Fuel > 2» {} action Wait {}`, /^unused-action: Go is never allowed/);
});

test('conditions over many visible variables are checked without listing their values', () => {
  const doors = 'model M discount 0.9 visible state Open[1..60]: bool action Go[i in 1..60] when';
  check(`${doors} Open[i] {} action Wait when all(i in 1..60: not Open[i]) {}`);
  check(`${doors} «Open[i]» {}`, /when Open\[1\] = false, /);
});

test('when is still a name', () => {
  const { model } = problemOf(`model when horizon 2 visible state when: bool state X: {when, never}
    action when when when { when' = not when X' = when } action Wait at 1..2 { reward if X == when then 1 else 0 }
    scheme when = {X}`);
  assert.deepEqual(model.actions[0].when.leaves.toSorted(), [false, true]);
  assert.deepEqual(problemOf('const when = 2 action Go at when {} action Wait {}').model.actions[0].stages, [
    { from: 2, to: 2 },
  ]);
});

test('a condition is formatted, explained and shown in the outline', async () => {
  const text = 'model M\naction Go[i in 1..2]at 1   when(Fuel>i)or  Open{}\n';
  assert.equal(
    applyEdits(text, format(parse(text).value)),
    'model M\naction Go[i in 1..2] at 1 when (Fuel > i) or Open {}\n',
  );
  const { document, at } = await open(`${CAR} action Drive wh‸en Fuel > 0 {} action Wait {}`);
  assert.match((await lsp.HoverProvider.getHoverContent(document, at)).contents.value, /allowed only while/);
  const [{ children }] = await lsp.DocumentSymbolProvider.getSymbols(document, at);
  assert.equal(children.find(({ name }) => name === 'Drive').detail, 'action when Fuel > 0');
});
