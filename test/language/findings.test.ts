import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readFpomdp } from '../../src/language/read.ts';
import { LIMITS } from '../../src/support/limits.ts';
import { act, check, modelAround, problemOf, SAMPLES } from './check.ts';

const tiny = (lines) => `model M\n${lines}\nstate A: bool\naction Go { reward if A then 1 else 0 }`;

test('the examples have no findings', () => {
  for (const { name, text } of SAMPLES) assert.deepEqual(readFpomdp(text).findings, [], name);
});

test('an unknown name comes with the nearest one that fits the place', () => {
  check(act('reward if «Dor» == left then 1 else 0'), /^unknown-name: Dor is not declared. Did you mean Door\?/, {
    fixed: 'Door == left',
  });
  check(act("«cell»' = 1"), /Did you mean Cell/, { fixed: "Cell' = 1" });
  check(act("A' ~ «bernouli»(0.5)"), /Did you mean bernoulli/, { fixed: 'bernoulli(0.5)' });
  check(act("Door' ~ {«lefft»: 1}"), /^unknown-value: lefft is not a value of Door. Did you mean left/, {
    fixed: '{left: 1}',
  });
  check(`state Size: {low, high} ${act("A' = Door == «low»")}`, /^unknown-value: low is not a value of Door/);
  check(act("A' = Door in {left, «rihgt»}"), /Did you mean right/, { fixed: '{left, right}' });
  check('scheme Kept = {} require loss(«Kep») <= 1', /No scheme is called Kep/, { fixed: 'loss(Kept)' });
  check(act('for i in 1..3 {} reward «i»'), /^unknown-name/);
});

test('a name that is no slip for a known one gets advice, but no fix', () => {
  check(act('reward «penalty»'), /penalty is not declared. The nearest known name is/);
  check(tiny('discount 0.9 horizon «infinite»'), /leave this line out/);
  check(act('reward case { A => 1, «_» => 0 }'), /write else/);
  check(act('«reward» = 1'), /takes no `=`/);
  check(act("A' = «all»(Up)"), /runs over an index/);
  check(act('reward if «Go» then 1 else 0'), /cannot read the action/);
  check('state S: «int»', /lists its values/);
  check('state S: «{true, false}»', /written bool/, { fixed: 'S: bool' });
});

test('a call of an unknown function lists those that exist, and suggests only a name that is really near', () => {
  const lists = String.raw`The distributions are bernoulli, binomial, poisson and uniform\. The functions are min, max, mod, .*, log, sum, product, all and any\.`;
  for (const name of ['choose', 'normal', 'exponential', 'sin', 'log2']) {
    check(act(`Cell' ~ «${name}»(3, 1)`), new RegExp(`^unknown-name: ${name} is not declared\\. ${lists}$`));
  }
  check(act("Cell' ~ «Binomial»(3, 0.5)"), new RegExp(`Did you mean binomial\\? ${lists}$`), { fixed: 'binomial(3' });
  check(act("Cell' ~ «poison»(3)"), /Did you mean poisson/, { fixed: 'poisson(3)' });
  check(act("Cell' ~ «unifrom»(1, 2)"), /Did you mean uniform/, { fixed: '~ uniform(1' });
  check(act('reward «mxa»(1, 2)'), /Did you mean max/, { fixed: 'max(1' });
  check(`def twice(x) = 2 * x ${act('reward «twise»(1)')}`, /Did you mean twice\? .* This file defines twice\.$/, {
    fixed: 'twice(1)',
  });
});

test('one mistake gives one error', () => {
  check(
    act("Cell' ~ {«k» in 0..3: choose(3, k) * 0.3 ^ k * 0.7 ^ (3 - k)}"),
    /^unknown-name: k is not declared. Braces hold no loop.* binomial\(n, p\)/,
  );
  check(act("A' ~ {«Cel» in 0..1: 0.5, true: 0.5}"), /Did you mean Cell/);
  check(act('reward (1 + «gain») * gain reward «gain» + «loss»'), [/gain is not/, /gain is not/, /loss is not/]);
  check(act("Cell' «=» sum(i in 1..3: bernoulli(0.5))"), /given with ~/, { fixed: "Cell' ~ sum" });
  check(act("Cell' ~ sum(i in 1..3: «bernouli»(0.5))"), /Did you mean bernoulli/);
});

test('a comparison with a number that the variable lacks is a warning', () => {
  check(act('reward if Cell == «4» then 1 else 0'), /^impossible-comparison: Cell is never 4: its values are 0..3/);
  check(act('reward if Cell != 3 and Cell + 1 == 4 then 1 else 0'));
});

test('a name is declared once in its name space', () => {
  check('const «A» = 1', /^duplicate: A is already declared, on line 3/);
  check('action Go {} action «Go» {}', /^duplicate/);
  check('state S: {x, «x»}', /^duplicate/);
  check('state S: {1, «1.0»}', /^duplicate/);
  check('state «"Up[1]"»: bool', /^duplicate: Up\[1\]/);
  check('def f(x, «x») = x', /^duplicate/);
  check('«horizon» 3', /^duplicate: This is already set, on line 2/);
  check(act("Door' ~ {left: 0.5, «left»: 0.5}"), /^duplicate/);
  check('action left {} scheme left = {} const left = 1');
});

test('nothing depends on itself', () => {
  check('def f(i) = «f»(i)', /^recursion: .* f uses itself/);
  check('const X = g def g = «X»', /^recursion: .* X uses g and g uses X/);
  check('state S: T state T: «S»', /^recursion/);
});

test('types are checked, also where no value reaches and through definitions', () => {
  check(act('reward «A»'), /^type: This must be a number, but A is true or false. To count it/);
  check(act('reward if false then «left» + 1 else 0'), /^type: .* left is a named value/);
  check(act('reward if «Cell» then 1 else 0'), /^type: This must be true or false/);
  check(act("A' ~ «0.5»"), /write ~ bernoulli\(0.5\)/);
  check(act("A' «=» bernoulli(0.5)"), /given with ~/, { fixed: "A' ~ bernoulli" });
  check(act("Cell' = if A then 1 else «true»"), /This branch gives true or false, but an earlier one gives a number/);
  check(`def twice(x) = 2 * «x» ${act('reward twice(A)')}`, /^type/);
  check(`state Size: {low, high} ${act("A' = «Door == Size»")}`, /no value in common/);
  check('const D = «uniform»', /Name a distribution with def/);
  check('state S: «4»', /must be bool, a range/);
  check('state S: {x, «1»}', /either names or numbers/);
  check(`const N = 1 ${act("«N»' = 1")}`, /N is not a variable/);
  check('initial { «reward» 1 }', /belongs in an action/);
});

test('arguments and indices are counted', () => {
  check(act('reward «min(1)»'), /^arguments: min takes at least 2 arguments, not 1/);
  check(`def f(x) = x ${act('reward «f»')}`, /f takes 1 argument, not 0/);
  check(act("A' = «Up»"), /Up is a family with 1 index/);
  check(act("A' = «Up(1)»"), /square brackets/);
  check(act("A' = «B[1]»"), /B is not a family/);
});

test('a probability is within [0, 1], and the finding names the parent values', () => {
  check(
    act("A' ~ bernoulli(«if B and Door == right then 1.2 else 0»)"),
    /^probability-range: The probability 1.2 is outside \[0, 1\] when B = true and Door = right\.$/,
  );
  check(act("Door' ~ {left: 1.5, right: «-0.5»}"), /^probability-range/);
  check(act("Cell' ~ {0: 0.9, 1: 0.1, 2: 1 - 0.9 - 0.1}"));
});

test('a distribution sums to 1', () => {
  check(
    act("Door' ~ if B' then «{left: 0.2, right: 0.6}» else uniform"),
    /^distribution-sum: The probabilities sum to 0.8, not 1, when B' = true\.$/,
    { fixed: '{left: 0.25, right: 0.75}' },
  );
  check(act("Door' ~ «{left: 0.5, right: Cell / 2}»"), /sum to 0.5, not 1, when Cell = 0/);
  check(act("Door' ~ table (A) { true => «[1, 3,]», else => left }"), /sum to 4/, { fixed: '[0.25, 0.75,]' });
  check(act("Cell' ~ {0: 0.33333, 1: 0.33333, 2: 0.33333}"));
  check(act("Cell' ~ «{0: 0.3333, 1: 0.3333, 2: 0.3333}»"), /sum to 0.9999/);
});

test('a value is one that the variable has', () => {
  check(act("Cell' = «Cell + 1»"), /^value-range: Cell cannot be 4 when Cell = 3: its values are 0..3/);
  check(act("Door' ~ «bernoulli(0.5)»"), /Door cannot be false: its values are left and right/);
  check(act("Cell' ~ {Cell + 1: if Cell < 3 then 1 else 0, 0: if Cell < 3 then 0 else 1}"));
  check(act("Cell' = «0.1 * 3 * 10»"), /cannot be 3.0000000000000004/);
  check('state S: «3..1»', /^empty-range/);
  check('state S: 0..«2.5»', /2.5 is not a whole number/);
});

test('a case covers every value', () => {
  check(
    act('reward «case» { A => 1, Door == left => 2 }'),
    /^incomplete-case: No branch of this case applies when A = false and Door = right/,
    { fixed: 'Door == left => 2, else => 2 }' },
  );
  check(act('reward «case» {\n  A => 1 // why\n}'), /^incomplete-case/, {
    fixed: '\n  A => 1, // why\n  else => 1,\n}',
  });
  check(act('reward case { A => 1, not A => 2 }'));
  check(act('reward if A or B then case { A => 1, B => 2 } else 0'));
});

test('a branch that is never taken is a warning', () => {
  check(act('reward case { A or B => 1, «A and B» => 2, else => 3 }'), /^unreachable-branch/);
  check(act('reward case { A => 1, not A => 2, «else => 3» }'), /^unreachable-branch/);
  check(
    `const N = 2 ${act('for i in 1..N { reward case { Up[i] => N, «Up[i]» => 2, else => 0 } }')}`,
    /^unreachable-branch/,
  );
  check(`const N = 2 ${act('reward case { A or Cell == N => 1, «A» => 2, else => 0 }')}`, /^unreachable-branch/);
  check(act('for i in 1..3 { reward case { i == 1 => 1, else => 2 } }'));
  check(`const N = 2 ${act('reward case { N == 1 => 1, N == 2 => 2, else => 3 }')}`);
});

test('a table covers every value, with rows that fit its columns', () => {
  check(
    act('reward «table» (A, Door) { true, * => 1, *, left => 2 }'),
    /No row of this table applies when A = false and Door = right/,
    { fixed: 'left => 2, else => 2 }' },
  );
  check(act('reward table (Door) { «lefft» => 1, else => 0 }'), /Did you mean left/, { fixed: '{ left => 1' });
  check(act("Door' ~ table (A) { else => {«rigt»: 1} }"), /Did you mean right/, { fixed: '{right: 1}' });
  check(act("Door' ~ table (A) { else => «rigt» }"), /Did you mean right/, { fixed: '=> right' });
  check(act('reward table (Cell) { «4» => 1, else => 0 }'), /4 is not a value of Cell, which has 0..3/);
  check(act('reward table (A) { * => 1, «true => 2» }'), /^unreachable-branch/);
  check(act('reward table (A, «A») { else => 1 }'), /^duplicate/);
  check(act("Cell' ~ table (A) { else => «[0.5, 0.5]» }"), /^table-row: This row has 2 probabilities, but Cell has 4/);
  check(act("Door' ~ table (A) { true => [1 / 3, 2/3], else => {left: 1 / «0»} }"), /Expected a number above 0/);
  check(act('reward table (A, B) { true «=>» 1 }'), /Expected `,` \(the table has 2 columns\)/);
  check(act('reward table (A) { true => 1, «false => left» }'), /^type: This row gives a named value/);
});

test('next values have no cycle', () => {
  check(act("«A'» = B' B' = A'"), /^cycle: There is a cycle in Go: A' reads B' and B' reads A'/);
  check(act("«A'» = not A'"), /A' reads itself/);
  check(`default { A' = B' } ${act("«B'» = A'")}`, /^cycle/);
  check(`default { A' = B' B' = A' } ${act("B' = true")}`);
  check('initial { «A» = B B = A }', /cycle in the initial belief/);
});

test('an index is in range wherever it is reached', () => {
  check(
    act("for i in 1..3 { Up[i]' = Up[«i - 1»] }"),
    /^index-range: The index 0 is out of range when i = 1: Up has 1..3/,
  );
  check(act("Up[«4»]' = true"), /^index-range/);
  check(act("A' = Up[«Cell»]"), /when Cell = 0/);
  check(act("for i in 1..3 { Up[i]' = if i == 1 then A else Up[i - 1] }"));
  check(act("A' = Cell > 0 and Up[Cell] B' = Cell == 0 or Up[Cell]"));
  check(act("Up[«Cell»]' = true"), /^not-constant/);
  check(act('reward sum(i in 1..«Cell»: 1)'), /^not-constant/);
});

test('a number is finite wherever it is reached', () => {
  check(act('reward «1 / Cell»'), /^non-finite: 1 \/ Cell is infinite when Cell = 0/);
  check(act('reward «sqrt(-1)»'), /is undefined/);
  check(act('reward «1e999»'), /^non-finite/);
  check(act('reward «1e308 + 1e308»'), /^limit/);
  check(act('reward table (A) { «else => 1e999» }'), /^non-finite/);
  check('const X = «0 / 0»', /^non-finite/);
  check(act('reward if Cell > 0 then 1 / Cell else 0'));
});

test('a variable is assigned once in a block', () => {
  check(act("A' = true «A'» = false"), /^assigned-twice: A' is assigned twice/);
  check(act("for i in 1..2 { «A'» = true }"), /an earlier turn of the loop/);
  check(`default { A' = true } ${act("A' = false")}`);
});

test('primes are where they belong', () => {
  check(act('Seen = «A»'), /^prime: An observation depends on the state after the action. Prime it: A'/, {
    fixed: "Seen = A'",
  });
  check(act('«Up[1]» = true'), /Prime it: Up\[1\]'/, { fixed: "Up[1]' = true" });
  check(act("«Seen'» = true"), /takes no prime/, { fixed: 'Seen = true' });
  check("initial { «A'» = true }", /^prime/, { fixed: 'A = true' });
  check("initial { A = «B'» }", /^prime/, { fixed: 'A = B }' });
  check(act("A' = «Seen»"), /only a reward can read/);
  check(`def both = A and B ${act("Seen = both'")}`);
  check('const X = «A»', /^not-constant/);
});

test('the horizon and the discount make sense together', () => {
  check(tiny('').replace('M', '«M»'), /^discount: With an infinite horizon and a discount of 1/);
  check(tiny('«discount 1»'), /^discount/);
  check(tiny('discount 1'), [], { overrides: { horizon: 3 } });
  check(tiny('horizon 1 «discount 1.5»'), /from 0 to 1, not 1.5/);
  check(tiny('«horizon 2.5»'), /^horizon/);
  check(tiny('«horizon 0»'), /^horizon/);
});

test('every stage has an action', () => {
  const staged = (head, actions) => `model M ${head} state A: bool default { reward if A then 1 else 0 } ${actions}`;
  check(
    staged('«horizon 7»', 'action Go at 1, 5..6 {}'),
    /^no-action: No action is allowed with 2..4 or 7 stages to go/,
  );
  check(staged('discount 0.9', 'action Go at «1, 2» {}'), /^stage: An infinite horizon has no last stage/);
  check(staged('horizon 2', 'action Go at «0..2» {}'), /no stage 0/);
  check(staged('horizon 2', 'action Go {} action Late at «3» {}'), /^unused-action/);
  check(staged('horizon 3', 'action Go {} action Late at 3 {}'), [], { overrides: { horizon: 2 } });
  check('model «M» horizon 1 state A: bool', /^no-action/);
  check('model «M» horizon 1 action Go {}', /^no-state/);
});

test('a variable that affects nothing is a warning', () => {
  check(tiny("horizon 2 state «Idle»: bool default { Idle' = A and Idle }"), /^unused-variable: Idle affects nothing/);
  check(tiny("horizon 2 state «Up»[1..3]: bool default { A' = Up[1] }"), /Up\[2\] and Up\[3\] affect nothing/);
  check(tiny('horizon 2 observation «Seen»: bool'), /Seen tells the agent nothing/);
  check(tiny("horizon 2 visible state Lamp: bool default { Lamp' = A }"));
});

test('an override names a constant, and is of its type', () => {
  const text = tiny('horizon Stages const Stages = 2');
  check(text.replace('M', '«M»'), /^unknown-constant: .* Stage to set\. Did you mean Stages/, {
    overrides: { constants: { Stage: 3 } },
  });
  check(text.replace('M', '«M»'), /no constant Size to set\. It declares Stages\.$/, {
    overrides: { constants: { Size: 3 } },
  });
  check(text.replace('const Stages', 'const «Stages»'), /^type: Stages is a number, so it cannot be set to true/, {
    overrides: { constants: { Stages: true } },
  });
});

test('schemes hold hidden state variables, and are practical', () => {
  check('scheme S = «{A, B} {B, Up[1]} {A, Up[1]}»', /^impractical-scheme: .*junction tree.* \{A, B, Up\[1\]\}/, {
    fixed: '= {A, B, Up[1]}',
  });
  check('state Wet[{"far end"}]: bool scheme S = «{A, B} {B, Wet} {A, Wet}»', /^impractical-scheme/, {
    fixed: '= {A, B, Wet["far end"]}',
  });
  check('scheme S = {A, «Seen»}', /^scheme: Seen is an observation/);
  check('visible state V: bool scheme S = {A, «V»}', /^visible-in-scheme: V is visible/);
  assert.deepEqual(problemOf('visible state V: bool scheme S = {V, A, B}').schemes[0].approximation.marginals, [
    [0, 1],
  ]);
  check('visible state V: bool scheme S = tree «V»', /^scheme: V is visible/);
  check('scheme S = {A, «A»}', /^duplicate/);
  check('scheme S = tree A { true => «A» }', /already split on A/);
  check('scheme S = tree Door { «lef» => A }', /Did you mean left/, { fixed: 'left => A' });
  check('scheme S = tree A { «ture» => B }', /Did you mean true/, { fixed: 'true => B' });
  check('budget constraints «0»', /^budget/);
  check('require loss <= «-1»', /never negative/);
});

test('each rule says only so much, and says that there is more', () => {
  const { findings } = readFpomdp(modelAround(act('reward nothing '.repeat(500))));
  assert.equal(findings.length, LIMITS.findingsPerRule);
  assert.match(findings.at(-1).message, /480 more like this not shown/);
});
