import assert from 'node:assert/strict';
import { test } from 'node:test';
import { policyGraph } from '../../src/report/views/policy-graph.ts';
import { policyLayout } from '../../src/report/views/policy-layout.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { problemFrom, problemIn } from '../support/analysed.ts';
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
