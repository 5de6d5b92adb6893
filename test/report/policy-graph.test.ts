import assert from 'node:assert/strict';
import { test } from 'node:test';
import { constantTable } from '../../src/model/table.ts';
import { policyGraph } from '../../src/report/views/policy-graph.ts';
import { policyLayout } from '../../src/report/views/policy-layout.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { problemFrom, problemIn } from '../support/analysed.ts';
import { indicator } from '../support/term-sets.ts';
import { PATROL, studied } from './support.ts';

const solve = (problem, options = {}) => studied(problem, { depth: 'solve', ...options }).solved;
const graphOf = (solved, options = {}) =>
  policyGraph(solved, { maxNodes: 50, unreached: false, ...options }, () => NO_DEADLINE);
const tiger = solve(problemIn('examples/tiger.fpomdp'));

/** The actions along a walk from the start, by the arrows' labels. */
function walk({ model }, { nodes, edges }, labels) {
  let at = nodes.findIndex(({ isStart }) => isStart);
  return labels.map((label) => {
    at = edges.find(({ from, labels }) => from === at && labels.has(label)).to;
    return model.actions[nodes[at].action].name;
  });
}

test('the tiger listens until it has heard one side twice more than the other', () => {
  for (const solved of [tiger, solve(problemIn('examples/tiger.fpomdp'), { method: 'point' })]) {
    const graph = graphOf(solved);
    assert.deepEqual(walk(solved, graph, ['left', 'right', 'left', 'left', '']), [
      'Listen',
      'Listen',
      'Listen',
      'OpenRight',
      'Listen',
    ]);
    assert.deepEqual([graph.nodes.length, graph.edges.length, graph.nodes.some(({ isCut }) => isCut)], [5, 8, false]);
  }
  assert.equal(graphOf(tiger, { unreached: true }).nodes.length, 9);
});

test('a graph that stops short says where', () => {
  const { nodes } = graphOf(tiger, { maxNodes: 3 });
  assert.deepEqual(
    nodes.map(({ isCut }) => isCut),
    [false, true, true],
  );
});

test('it follows 2^41 states, and starts once for each visible value', () => {
  const line = solve(problemIn('examples/line.fpomdp'));
  assert.deepEqual(walk(line, graphOf(line), ['Flag', 'not Flag']), ['Scrap', 'Ship']);
  assert.equal(graphOf(solve(problemFrom(PATROL))).nodes.filter(({ isStart }) => isStart).length, 2);
});

test('boxes and labels lie within the drawing, and apart', () => {
  const { width, height, nodes, edges } = policyLayout(
    tiger,
    graphOf(tiger, { unreached: true }),
    (text) => 7 * text.length,
  );
  const boxes = [...nodes, ...edges];
  boxes.forEach((box, at) => {
    assert.ok(box.x >= box.width / 2 && box.x + box.width / 2 <= width && box.y + box.height / 2 <= height);
    for (const other of boxes.slice(0, at)) {
      assert.ok(
        2 * Math.abs(box.x - other.x) >= box.width + other.width ||
          2 * Math.abs(box.y - other.y) >= box.height + other.height,
      );
    }
  });
  assert.ok(edges.every(({ d }) => !/NaN|undefined/.test(d)));
});

test('where too much is seen to list, it follows runs that are drawn at random', () => {
  const { model } = problemFrom(`model Lamp horizon 3 state Lit: bool observation Glow[1..30]: bool
    default { for i in 1..30 { Glow[i] ~ bernoulli(if Lit' then 0.7 else 0.3) } }
    action No { reward if Lit then 0 else 1 } action Yes { reward if Lit then 1 else 0 }`);
  const vectors = [0, 1].map((action) => ({ action, values: Float64Array.of(1 - action, action), successors: null }));
  const terms = [0, 1].map((value) => indicator(model, [[0, value]], value));
  const sets = [{ terms, blockCount: 2, outcomes: [], vectors }];
  const stages = [{ stagesToGo: null, setOf: constantTable(0), sets }];
  const graph = graphOf({ model, valueFunction: { stages, origin: 'factored', scheme: [], convergence: null } });
  assert.deepEqual([graph.isSampled, graph.nodes.map(({ action }) => action).sort()], [true, [0, 1]]);
});
