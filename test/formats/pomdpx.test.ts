import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readPomdpx } from '../../src/formats/pomdpx/read.ts';
import { checkFindings, matrices, modelOf } from './helpers.ts';

const entry = (instance, table, tag = 'ProbTable') =>
  `<Entry><Instance>${instance}</Instance><${tag}>${table}</${tag}></Entry>`;
const value = (instance, table) => entry(instance, table, 'ValueTable');
const block = (name, parents, body, type = 'TBL', tag = 'CondProb') =>
  `<${tag}><Var>${name}</Var><Parent>${parents}</Parent><Parameter type="${type}">${body}</Parameter></${tag}>\n`;
const dag = (name, parents, body, templates = '') => block(name, parents, `<DAG>${body}</DAG>${templates}`, 'DD');
const func = (parents, body, type?) => block('gain', parents, body, type, 'Func');
const node = (name, edges) =>
  `<Node var="${name}">${Object.entries(edges)
    .map(
      ([val, child]) =>
        `<Edge val="${val}">${typeof child === 'number' ? `<Terminal>${child}</Terminal>` : child}</Edge>`,
    )
    .join('')}</Node>`;

const PARTS = {
  variables: `<StateVar vnamePrev="pump_0" vnameCurr="pump_1"><ValueEnum>ok worn</ValueEnum></StateVar>
    <StateVar vnamePrev="tank_0" vnameCurr="tank_1" fullyObs="true"><NumValues>2</NumValues></StateVar>
    <ObsVar vname="noise"><NumValues>2</NumValues></ObsVar>
    <ActionVar vname="act"><ValueEnum>run fix</ValueEnum></ActionVar>
    <RewardVar vname="gain"/>`,
  initial: block('pump_0', 'null', entry('-', 'uniform')) + block('tank_0', 'null', entry('s0', 1)),
  pump: block('pump_1', 'act pump_0', entry('run - -', '0.9 0.1 0 1') + entry('fix * ok', 1)),
  tank: block('tank_1', 'act tank_0', entry('* - -', 'identity')),
  sensors: block('noise', 'act pump_1', entry('* - -', '0.8 0.2 0.3 0.7')),
  rewards: func('act pump_0', value('run -', '5 1')),
  more: '<Discount>0.9</Discount>',
};

function file(changes = {}) {
  const { variables, initial, pump, tank, sensors, rewards, more } = { ...PARTS, ...changes };
  return `<?xml version="1.0" encoding="ISO-8859-1"?>\n<pomdpx version="0.1"><RewardFunction>${rewards}</RewardFunction>${more}
    <Variable>${variables}</Variable><InitialStateBelief>${initial}</InitialStateBelief>
    <StateTransitionFunction>${pump}${tank}</StateTransitionFunction><ObsFunction>${sensors}</ObsFunction></pomdpx>`;
}

const read = (changes?) => modelOf(readPomdpx(file(changes)));
const check = (changes, ...expected) =>
  checkFindings(readPomdpx, typeof changes === 'string' ? changes : file(changes), ...expected);
const assertSame = (changes) => assert.deepEqual(matrices(read(changes)), matrices(read()));

test('variables keep their structure, and are named by the stem of their two names', () => {
  const model = read();
  assert.deepEqual(model.states, [
    { name: 'pump', values: ['ok', 'worn'], visible: false },
    { name: 'tank', values: ['s0', 's1'], visible: true },
  ]);
  assert.deepEqual(model.observations, [{ name: 'noise', values: ['o0', 'o1'] }]);
  assert.deepEqual(
    model.actions.map(({ transitions }) => transitions[1]),
    [null, null],
  );
  assert.equal(model.actions[0].sensors[0], model.actions[1].sensors[0]);
  const { start, T, R } = matrices(model);
  assert.deepEqual(
    [start, T[0][0], T[1][3], R],
    [
      [0.5, 0.5, 0, 0],
      [0.9, 0.1, 0, 0],
      [0, 0, 1, 0],
      [
        [5, 1, 5, 1],
        [0, 0, 0, 0],
      ],
    ],
  );
  const { sources } = readPomdpx(file());
  assert.deepEqual(
    [...sources.states, ...sources.actions].map(({ start, end }) => file().slice(start, end)),
    ['pump_0', 'tank_0', 'run', 'fix'],
  );
});

test('the two names of a variable are free', () => {
  const swapped = modelOf(
    readPomdpx(
      file()
        .replace(/pump_(\d)/g, (_, slice) => ['was', 'is'][slice])
        .replace(/tank_(\d)/g, (_, slice) => `tank_${1 - slice}`),
    ),
  );
  assert.deepEqual(
    swapped.states.map(({ name }) => name),
    ['was', 'tank'],
  );
  assert.deepEqual(matrices(swapped), matrices(read()));
});

test('files that are not quite well-formed are read', () => {
  const text = ` \n${file({ more: '<Description>R & D, a < b</Description><!-- a -- b --><Discount>0.9</Discount>' })}`;
  assert.deepEqual(modelOf(readPomdpx(text.replaceAll('gain', 'net gain'))), read());
});

test('broken XML is reported at its place, also after characters outside the basic plane', () => {
  check({ more: '<Discount a="😀😀">0.9⟦<⟧/discount>' }, /not well-formed XML. Missing end tag for element Discount/);
  check({ more: '<Discount a=⟦“⟧b”>0.9</Discount>' }, /typographic quotation mark/);
});

test('entities that a document declares are never resolved', () => {
  const text = file({ more: '<Discount>⟦&⟧d;</Discount>' });
  check(
    text.replace('<pomdpx', '<!DOCTYPE pomdpx [<!ENTITY d SYSTEM "discount.txt">]><pomdpx'),
    /entity isn't defined/,
  );
  check(text.replace('<pomdpx', '<!DOCTYPE pomdpx [<!ENTITY d "0.9">]><pomdpx'), /entity isn't defined/);
});

test('the rightmost dash is fastest, a star repeats, and the later entry wins, zeros included', () => {
  assertSame({ pump: block('pump_1', 'pump_0 act', entry('- - -', '0.9 0.1 1 0 0 1 1 0')) });
  assertSame({
    pump: block(
      'pump_1',
      'act pump_0',
      entry('* * *', 0.5) + entry('- - ok', '0.9 0 1 1') + entry('- - worn', '0.1 1 0 0'),
    ),
  });
  assertSame({ rewards: func('act pump_0', value('* -', '5 1') + value('fix *', 0)) });
});

test('identity pairs the last slot with one other, which need not be next to it', () => {
  assertSame({ tank: block('tank_1', 'tank_0 act pump_0', entry('- * * -', 'identity')) });
  check({ tank: block('tank_1', 'act tank_0', entry('- - -', '⟦identity⟧')) }, /exactly one parent/);
});

test('several reward functions add up, over next values and observations too', () => {
  const rewards = PARTS.rewards + func('pump_1', value('worn', -10)) + func('noise act', value('o1 fix', 100));
  assert.deepEqual(matrices(read({ rewards })).R, [
    [4, -9, 4, -9],
    [20, 20, 20, 20],
  ]);
});

test('several action variables form a product, the last fastest', () => {
  const model = read({
    variables: `${PARTS.variables}<ActionVar vname="speed"><NumValues>2</NumValues></ActionVar>`,
    rewards: func('speed act', value('- -', '1 2 3 4')),
  });
  assert.deepEqual(
    model.actions.map(({ name, rewards }) => [name, ...rewards[0].leaves]),
    [
      ['run a0', 1],
      ['run a1', 3],
      ['fix a0', 2],
      ['fix a1', 4],
    ],
  );
});

test('observation variables may be absent or have one value', () => {
  assert.deepEqual(read({ variables: PARTS.variables.replace(/<ObsVar.*/, ''), sensors: '' }).observations, []);
  const variables = PARTS.variables.replace('"noise"><NumValues>2', '"noise"><NumValues>1');
  assert.deepEqual(read({ variables, sensors: block('noise', 'act', entry('* -', 1)) }).actions[0].sensors, [null]);
});

test('parents within a slice are read, but not a cycle of them', () => {
  const pump = block('pump_1', 'tank_1', entry('- -', 'identity'));
  assert.deepEqual(matrices(read({ pump })).T[0][2], [0, 0, 0, 1]);
  const variables = PARTS.variables.replace('pump_1', '⟦pump_1⟧');
  const tank = block('tank_1', 'act pump_1', entry('* * -', 'uniform') + entry('fix - -', 'identity'));
  check({ variables, pump, tank }, /In action fix, pump_1 reads tank_1 and tank_1 reads pump_1/);
});

test('diagram parameters give the same as tables', () => {
  const template = `<SubDAGTemplate id="wear">${node('pump_0', { worn: '<SubDAG type="persistent" var="pump_1"/>', ok: node('pump_1', { ok: 0.9, worn: 0.1 }) })}</SubDAGTemplate>`;
  assertSame({
    initial: dag('pump_0 tank_0', 'null', node('tank_0', { s0: '<SubDAG type="uniform" var="pump_0"/>', s1: 0 })),
    pump: dag(
      'pump_1',
      'act pump_0 tank_0',
      node('act', {
        run: '<SubDAG type="template" idref="wear"/>',
        fix: '<SubDAG type="deterministic" var="pump_1" val="ok"/>',
      }),
      template,
    ),
    tank: dag('tank_1', 'act tank_0', '<SubDAG type="persistent" var="tank_1"/>'),
    sensors: dag(
      'noise',
      'act pump_1',
      node('noise', { o0: node('pump_1', { ok: 0.8, worn: 0.3 }), o1: node('pump_1', { ok: 0.2, worn: 0.7 }) }),
    ),
    rewards: func(
      'act pump_0',
      `<DAG>${node('pump_0', { ok: node('act', { run: 5 }), worn: node('act', { run: 1 }) })}</DAG>`,
      'DD',
    ),
  });
});

test('a joint distribution becomes a network, which has no arc where the variables are independent', () => {
  const joint = (table) => read({ initial: block('tank_0 pump_0', 'null', entry('- -', table)) });
  assert.deepEqual(matrices(joint('0.1 0.2 0 0.7')).start, [0.1, 0.2, 0, 0.7]);
  assert.deepEqual(
    joint('0.03 0.27 0.07 0.63').initial.map(({ nodes }) => nodes.length),
    [0, 0],
  );
  check(
    { initial: block('⟦tank_0⟧ pump_0', 'null', entry('- -', '0.1 0.2 0.3 0.3')) },
    /probabilities of tank_0 and pump_0 sum to 0.9, not 1/,
  );
});

test('errors in diagrams are reported at their node', () => {
  check(
    { tank: dag('tank_1', 'act', node('act', { run: 0.5, fix: `⟦${node('tank_1', { s0: 0.4 })}⟧` })) },
    /probabilities of tank_1 for act = fix sum to 0.4/,
  );
  check({ tank: dag('tank_1', 'act', '<⟦Node⟧ var="pump_0"/>') }, /listed in neither <Var> nor <Parent>/);
  const use = '<SubDAG type="template" idref="t"/>';
  check({ tank: dag('tank_1', 'act', use, `<SubDAGTemplate id="t">⟦${use}⟧</SubDAGTemplate>`) }, /"t" contains itself/);
  check({ tank: dag('tank_1', 'act', `⟦${use}⟧`) }, /no template "t"/);
});

test('a bad row is an error at that row, in any section', () => {
  check(
    { sensors: block('noise', 'pump_1', entry('- -', '0.8 0.2\n⟦0.3 0.6⟧')) },
    /probabilities of noise for pump_1 = worn sum to 0.9, not 1/,
  );
  check(
    { sensors: block('⟦noise⟧', 'act', entry('run -', 'uniform')) },
    /No probabilities of noise are given for act = fix/,
  );
  check(
    { sensors: block('noise', 'pump_1', '<Entry><Instance>- -</Instance>⟦<ProbTable>1 0 1</ProbTable>⟧</Entry>') },
    /needs 4 numbers, one for each value of pump_1 and noise, but has 3/,
  );
  check(
    { sensors: block('noise', 'pump_1', '<Entry>⟦<Instance>-</Instance>⟧<ProbTable>1 0</ProbTable></Entry>') },
    /needs 2 values \(pump_1 and noise\), but has 1/,
  );
  check(
    { sensors: block('noise', 'pump_1', entry('⟦Worn⟧ -', '1 0') + entry('ok ⟦0⟧', 1)) },
    /did you mean "worn"/,
    /noise has no value "0". Its values are o0 and o1/,
  );
  check({ sensors: block('noise', 'pump_1', entry('* -', '⟦0,5⟧ 0,5')) }, /decimal point/);
});

test('what a model cannot hold is refused by name', () => {
  check({ sensors: block('noise', '⟦pump_0⟧', entry('* -', '1 0')) }, /noise cannot depend on pump_0/);
  check({ tank: block('⟦tank_0⟧', 'act', entry('* -', '1 0')) }, /Did you mean tank_1/);
  check({ more: `${PARTS.more}<⟦TerminalStateRewardFunction⟧/>` }, /not supported/);
  check({ variables: PARTS.variables.replace('tank_1', '⟦tank_1⟧'), tank: '' }, /has no <CondProb> for tank_1/);
});

test('nothing is ignored silently', () => {
  check(
    { rewards: func('act', `<Entry><Instance>run</Instance><⟦ProbTable⟧>1</ProbTable></Entry>`) },
    /<ProbTable> cannot stand in <Entry>.*ValueTable/,
  );
  check({ rewards: `${PARTS.rewards}⟦oops⟧` }, /^warning: The text "oops" has no meaning/);
  check({ variables: `${PARTS.variables}<RewardVar vname="⟦bonus⟧"/>` }, /^warning: No <Func> defines bonus/);
  check({ variables: PARTS.variables.replace('ok worn', '⟦ok,⟧ worn') }, /separate values by spaces/);
  check({ rewards: func('pump_0 act', value('⟦run⟧ -', '5 1')) }, /value of act, not of pump_0.*order pump_0 act/);
  check({ more: '<⟦discount⟧>0.9</discount>' }, /did you mean "Discount"/);
  const withFlag = (flag) => ({
    variables: PARTS.variables.replace(/<StateVar(.*)fullyObs="true"/, `<⟦StateVar⟧$1${flag}`),
  });
  check(withFlag('fullyobs="true"'), /did you mean "fullyObs"/);
  assert.ok(check(withFlag('fullyObs="True"'), /^warning: .*SARSOP takes only "true"/).problem.model.states[1].visible);
  check(file({ more: '' }).replace('<pomdpx', '<⟦pomdpx⟧'), /gives no discount/);
  assert.equal(modelOf(readPomdpx(file({ more: '' }), { discount: 0.5 })).discount, 0.5);
});

test('wildcards over many parents stay small', () => {
  const bits = Array.from({ length: 60 }, (_, bit) => `b${bit}`);
  const model = read({
    variables:
      PARTS.variables +
      bits
        .map((bit) => `<StateVar vnamePrev="${bit}_0" vnameCurr="${bit}_1"><NumValues>2</NumValues></StateVar>`)
        .join(''),
    initial: PARTS.initial + bits.map((bit) => block(`${bit}_0`, 'null', entry('-', 'uniform'))).join(''),
    tank: PARTS.tank + bits.map((bit) => block(`${bit}_1`, `${bit}_0`, entry('- -', 'identity'))).join(''),
    rewards: func(
      bits.map((bit) => `${bit}_0`).join(' '),
      bits.map((one) => value(bits.map((bit) => (bit === one ? 's1' : '*')).join(' '), 1)).join(''),
    ),
  });
  assert.equal(model.actions[0].rewards[0].nodes.length, 60);
});
