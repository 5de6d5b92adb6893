import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { generateAgent } from '../../src/agent/generate/generate.ts';
import { numbered } from '../../src/model/table-paths.ts';
import { constantTable } from '../../src/model/table.ts';
import { projectionOf } from '../../src/schemes/marginals.ts';
import { seededRandom } from '../../src/support/random.ts';
import { problemFrom } from '../support/analysed.ts';
import { exampleProblem, policyOf, policyWith, solved } from '../support/policies.ts';
import { randomModel } from '../support/random-model.ts';
import { randomTerms, termPolicy } from '../support/term-sets.ts';
import { starOf, wards } from '../support/wards.ts';
import { KINDS, randomPolicy } from './random-policies.ts';
import { CC, CXX, folderWith, needing, PYTHON, record, replayInC, replayInPython, run, STRICT } from './replay.ts';

const CARELESS = { runs: 12, steps: 8, slips: 0.15, asks: 0.3 };
const recordings = Object.keys(KINDS).map((kind) =>
  [1, 2, 3, 4, 5, 6].map((seed) => record(randomPolicy(kind, seed), { ...CARELESS, seed })),
);

/** Its tables read too many variables to be listed, hidden and visible ones alike. */
function alarmPolicy() {
  const { model } = problemFrom(`model Alarm discount 0.9
    state Leak[1..10]: bool visible state Shut[1..40]: bool observation Bell: bool
    initial { for i in 1..10 { Leak[i] ~ bernoulli(0.02 * i) } }
    default { Shut[1]' ~ bernoulli(if all(i in 2..40: Shut[i]) or Leak[2] then 0.1 else 0.6) }
    action Listen { Bell ~ bernoulli(if any(i in 1..10: Leak[i]' and not Shut[1]') then 0.9 else 0.2) }
    action Mend { Leak[10]' = false reward if any(i in 1..10: Leak[i]) then 3 else -9 }`);
  const [reward] = model.actions[1].rewards;
  const vectors = [[0, 0], reward.leaves].map((values, action) => ({
    action,
    values: Float64Array.from(values),
    successors: null,
  }));
  const sets = [{ partition: numbered(reward), blockCount: 2, vectors, outcomes: [] }];
  const stages = [{ stagesToGo: null, setOf: constantTable(0), sets }];
  return policyWith(model, { stages, origin: 'imported', convergence: null }, () => projectionOf([[0, 9]]));
}

/** Its count reaches the wards by belief propagation. */
function wardsPolicy() {
  const model = wards(12);
  return termPolicy(model, randomTerms(model, seededRandom(1)), starOf(12));
}

test('Python agents answer as the runtime does, for every kind of policy and for wrong calls', needing(PYTHON), () => {
  const answers = new Set(recordings.flat().flatMap((recording) => recording.answers));
  assert.ok(answers.has('impossible') && answers.has('refused'));
  replayInPython(...recordings.flat(), record(alarmPolicy(), CARELESS), record(wardsPolicy(), CARELESS));
});

test('C agents answer as the runtime does, for every kind of policy and for wrong calls', needing(CC), () => {
  for (const [recording] of recordings) replayInC(recording);
  replayInC(record(wardsPolicy(), CARELESS));
});

const AWKWARD = [
  '*/ x /*',
  '"); abort(); //',
  '"""\nraise SystemExit(3)\n"""',
  'a\\',
  '??/',
  'a b',
  'a_b',
  '修理😀',
  '%s\r',
  'agent_act',
  '-1',
  '__proto__',
  '',
];

function awkwardPolicy(name) {
  const base = randomModel(1, { variables: 1, values: 2, observations: 0, horizon: 1 });
  const model = {
    ...base,
    name,
    observations: AWKWARD.map((one) => ({ name: one, values: AWKWARD })),
    actions: AWKWARD.map((one) => ({ ...base.actions[0], name: one, sensors: AWKWARD.map(() => null) })),
  };
  return policyWith(model, solved(base), () => ({ kind: 'projection', marginals: [] }));
}

test('names stay text in Python', needing(PYTHON), () => {
  const folder = folderWith({ 'agent.py': generateAgent(awkwardPolicy(AWKWARD.join()), 'python') });
  const code =
    'import agent, json; print(json.dumps([agent.ACTIONS, [*agent.OBSERVATIONS], agent.OBSERVATIONS["a b"]]))';
  assert.deepEqual(JSON.parse(run(folder, PYTHON, ['-W', 'error', '-c', code])), [AWKWARD, AWKWARD, AWKWARD]);
});

test('Python takes its own spellings of values, and keeps agents apart', needing(PYTHON), () => {
  const problem = problemFrom(`model M horizon 2 visible state N: 1..3 visible state Lit: bool state H: bool
    action Low { reward 2 - N } action High when Lit { reward if H then 0.5 else 0 }`);
  const folder = folderWith({ 'agent.py': generateAgent(policyOf(problem, '{}'), 'python') });
  const code = `import agent
one, other = agent.Agent(), agent.Agent()
one.observe(N=3.0, Lit=True)
other.observe({"N": "3", "Lit": False})
print(one.act(), other.act(), one.belief("N"), one.stages_to_go, agent.done())
for wrong in ({"N": 4}, {"H": True}, {"N": 3}, {"N": 2, "Lit": True}):
    try: one.observe(wrong)
    except agent.AgentError as error: print(error)`;
  assert.deepEqual(run(folder, PYTHON, ['-c', code]).trim().split(/\r?\n/), [
    "High Low {'1': 0.0, '2': 0.0, '3': 1.0} 1 False",
    'N has no value 4. Its values are 1, 2, 3.',
    "The agent cannot see 'H' now. It can see N, Lit.",
    'observe() needs a value for Lit.',
    'N = 2, Lit = True has probability 0 after High, given what the agent believes.',
  ]);
});

test('names stay text in C, and two agents share a C++ program with a C object', needing(CC, CXX), () => {
  const tiger = generateAgent(policyOf(exampleProblem('tiger', { horizon: 2 }), '{}'), 'c', { prefix: '1 Tiger */' });
  const folder = folderWith({
    'odd.c': generateAgent(awkwardPolicy(AWKWARD.join()), 'c', { prefix: 'odd' }),
    'tiger.c': tiger,
    'main.cpp': `#include <stdio.h>
      #include "odd.c"
      #include "odd.c"
      #define AGENT_1_TIGER_DECLARATIONS_ONLY
      #include "tiger.c"
      int main() {
        agent_1_tiger_state tiger;
        agent_1_tiger_reset(&tiger);
        printf("%d|%s|", (int)sizeof tiger, agent_1_tiger_action_name(agent_1_tiger_act(&tiger)));
        for (int at = 0; at < ODD_ACTIONS; at++) {
          int variable = odd_variable(odd_action_name(at));
          printf("%s|", odd_value_name(variable, odd_value(variable, odd_variable_name(variable))));
        }
        return ODD_ACTION_a_b == ODD_ACTION_a_b_2 || odd_variable("none") >= 0 || odd_action_name(ODD_DONE) != NULL;
      }`,
  });
  run(folder, CC, ['-std=c99', ...STRICT, '-c', 'tiger.c']);
  run(folder, CC, ['-std=c99', ...STRICT, '-fsyntax-only', 'odd.c']);
  run(folder, CXX, [...STRICT, 'main.cpp', 'tiger.o', '-o', 'main']);
  const bytes = /_state takes ([\d,]+) bytes/.exec(tiger)[1].replace(',', '');
  assert.equal(run(folder, join(folder, 'main'), []), [bytes, 'Listen', ...AWKWARD, ''].join('|'));
});

test('what cannot be generated is refused with the reason', () => {
  const problem = problemFrom('model M horizon 1 visible state V: bool state X[1..30]: bool action Go {}');
  const valueFunction = solved(problem.model);
  const generate = (approximation) => () =>
    generateAgent(
      policyWith(problem.model, valueFunction, () => approximation),
      'c',
    );
  const everything = { kind: 'projection', marginals: [[...problem.model.states.keys()]] };
  assert.throws(generate(everything), { name: 'TooLargeError', message: /Keep fewer correlations/ });
  assert.throws(generate({ kind: 'tree', root: { variable: 0, children: [null, null] } }), /visible variable V/);
  const [
    {
      partition,
      vectors: [vector],
    },
  ] = valueFunction.stages[0].sets;
  const sets = [{ partition, blockCount: 1, vectors: Array(200).fill(vector), outcomes: [] }];
  const many = { stages: [{ stagesToGo: null, setOf: constantTable(0), sets }], origin: 'point', convergence: null };
  let count = 0;
  const restless = policyWith({ ...problem.model, horizon: null }, many, () =>
    projectionOf([[1 + (count % 15), 16 + Math.floor(count++ / 15)]]),
  );
  assert.throws(
    () => generateAgent(restless, 'python'),
    /between 200 schemes by 1 action, in more than the 20,000 ways/,
  );
  assert.throws(() => generateAgent(null, 'c'), { name: 'UsageError' });
  assert.throws(() => generateAgent(recordings[0][0].policy, 'rust'), /must be 'c' or 'python'/);
});
