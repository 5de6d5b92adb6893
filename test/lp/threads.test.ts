import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { createEngine } from '../../src/node/threads/create-engine.ts';
import { sharedIntegers } from '../../src/node/threads/link.ts';
import { glpkOnDemand } from '../../src/node/threads/lp-on-thread.ts';
import { ThreadPool } from '../../src/node/threads/pool.ts';
import { fastEngine, referenceEngine } from '../../src/pruning/engines.ts';
import { forEachSet, unanalysed } from '../../src/bounds/for-each-set.ts';
import { projectionOf } from '../../src/schemes/marginals.ts';
import { finalRound, searchSet } from '../../src/search/worst-case/search.ts';
import { incrementalPruning } from '../../src/solve/exact/prune/incremental-pruning.ts';
import { prunedUnion } from '../../src/solve/exact/prune/union.ts';
import { packedRows, zeroRows } from '../../src/model/rows.ts';
import { solveExact } from '../../src/solve/exact/value-iteration.ts';
import { deadlineIn, NO_DEADLINE } from '../../src/support/deadline.ts';
import { OutOfTimeError, TooLargeError } from '../../src/support/errors.ts';
import { problemIn } from '../support/analysed.ts';
import { randomTerms, VECTOR_FAMILIES } from './inputs.ts';
import { probeTask } from './probe-task.ts';
import { casesOf, engineOn, fast, glpk, prune, reference, toleranceFor } from './support.ts';

const EAGER = { start: 0, wait: 0, wake: 0 };
const INPUTS = [0, 1, 2, 3, 4, 5];
const SQUARES = [0, 1, 4, 9, 16, 25];

function engineWith(workerCount, workerFile = new URL('./task-worker.ts', import.meta.url), patience = EAGER) {
  const pool = new ThreadPool({ workerFile, workerCount, lp: 'fast', patience });
  after(() => pool.close());
  return { lp: fastEngine(glpk), deadline: NO_DEADLINE, pool };
}

function probe(engine, fault, workers = 1, table = undefined) {
  return engine.pool.map(probeTask, { fault, arrivals: sharedIntegers(1), workers, table }, INPUTS, engine);
}

const squaresOf = (outputs) => outputs.map(({ square }) => square);
const [two, three] = [engineWith(1), engineWith(2)];

/** Runs the work on 1, 2 and 3 threads, and checks that the workers took part. */
function assertSameOnAnyThreads(work) {
  const expected = work(engineOn(fastEngine(glpk)));
  for (const [workers, engine] of [
    [1, two],
    [2, three],
  ]) {
    probe(engine, 'none', workers);
    let delegated = 0;
    const map = (task, shared, inputs, inner) => {
      const run = (...args) => (delegated--, task.run(...args));
      delegated += inputs.length;
      return engine.pool.map({ ...task, run }, shared, inputs, inner);
    };
    // On a busy machine the caller can be through before a worker wakes.
    for (let attempt = 0; attempt < 20; attempt++) {
      assert.deepEqual(work({ ...engine, pool: { map } }), expected);
      if (delegated > 0) break;
    }
    assert.ok(delegated > 0);
  }
}

test('outputs come in the order of the inputs, and large inputs reach the workers in shared memory', () => {
  const table = Float64Array.from({ length: 1000 }, (_, index) => index);
  const outputs = probe(three, 'none', 2, table);
  probe(three, 'none', 2, new Float64Array(1000));
  assert.deepEqual(squaresOf(outputs), SQUARES);
  assert.equal(new Set(outputs.map(({ threadId }) => threadId)).size, 3);
  for (const output of outputs) {
    assert.equal(output.isShared, output.threadId !== 0);
    assert.deepEqual(output.table, table);
  }
});

test('backups of hard vectors, and their LP counts, are the same on 1, 2 and 3 threads', () => {
  const backups = Object.keys(VECTOR_FAMILIES).map((family) =>
    randomTerms(casesOf(family, 1).next().value, { actions: 3, outcomes: 2, vectors: 40, width: 5 }),
  );
  assertSameOnAnyThreads((engine) => {
    const before = engine.lp.counts.solved;
    const found = backups.map((terms) => incrementalPruning(terms, toleranceFor([terms[0].reward]), engine));
    return [found, engine.lp.counts.solved - before];
  });
});

test('a union that is large enough to be screened is the same on 1, 2 and 3 threads', () => {
  const vectors = packedRows(casesOf('nearly parallel', 1).next().value.draw(7000, 3));
  assertSameOnAnyThreads((engine) => prunedUnion({ vectors, hints: zeroRows(7000, 3), tolerance: 1e-9 }, engine));
});

test('a value function and its schemes are the same on 1, 2 and 3 threads', () => {
  const { model } = problemIn('examples/network.fpomdp');
  assertSameOnAnyThreads((engine) => solveExact(model, {}, engine).valueFunction);
  const { valueFunction } = solveExact(model, {}, engineOn(fast));
  const subject = { model, valueFunction, switchTest: 'lp', visits: null };
  const round = finalRound(subject, { limits: { constraints: 6, marginal: 3 }, guide: 'bound' });
  const known = unanalysed(valueFunction, () => projectionOf([]));
  // `searchSchemes` would keep sets as small as these on one thread.
  assertSameOnAnyThreads((engine) =>
    forEachSet(subject, known, engine, (work) => searchSet(round, { ...work, engine }, known, () => null)),
  );
});

test('what a task throws in a worker reaches the caller with its class and its message', () => {
  assert.throws(
    () => probe(two, 'throwsAlways'),
    (error) => error instanceof TooLargeError && /^Input \d is too large\.$/.test(error.message),
  );
  assert.deepEqual(squaresOf(probe(two, 'none')), SQUARES);
});

test('the caller does the work of a worker that fails, dies or never starts', () => {
  assert.deepEqual(squaresOf(probe(two, 'throwsOnce')), SQUARES);
  const dying = engineWith(1);
  assert.deepEqual(squaresOf(probe(dying, 'exits')), SQUARES);
  assert.deepEqual(squaresOf(probe(dying, 'none', 0)), SQUARES);
  assert.deepEqual(squaresOf(probe(engineWith(1, new URL('./absent.ts', import.meta.url)), 'none', 0)), SQUARES);
});

test('a deadline and a cancellation stop every thread, and the pool goes on', () => {
  assert.throws(() => probe({ ...three, deadline: deadlineIn(0.1) }, 'runsOn', 2), OutOfTimeError);
  const deadline = deadlineIn(Infinity, sharedIntegers(1));
  assert.throws(() => probe({ ...three, deadline }, 'cancels', 2), OutOfTimeError);
  assert.deepEqual(squaresOf(probe(three, 'none', 2)), SQUARES);
});

test('a deadline stops a backup that would never end, on either engine, and the engine goes on', () => {
  const { value: each } = casesOf('plain', 1).next();
  const terms = randomTerms(each, { actions: 1, outcomes: 12, vectors: 10, width: 30 });
  const vectors = each.draw(30, 4);
  for (const lp of [fast, reference]) {
    const engine = { ...engineOn(lp), deadline: deadlineIn(0.1) };
    assert.throws(() => incrementalPruning(terms, 1e-9, engine), OutOfTimeError);
    assert.equal(prune(vectors, 1e-9, engineOn(lp)).length, 30);
  }
});

test('the fallback loads glpk.js in a thread, in the middle of synchronous work', () => {
  const { solve, close } = glpkOnDemand();
  const problem = { margins: [Float64Array.of(3, -1), Float64Array.of(-1, 1)], floors: [] };
  assert.deepEqual(referenceEngine(solve).maximizeMargin(problem), reference.maximizeMargin(problem));
  close();
});

test('a caller that is cancelled does not wait for glpk.js', () => {
  const { solve, close } = glpkOnDemand();
  const deadline = deadlineIn(Infinity, sharedIntegers(1));
  const claims = [];
  const lp = referenceEngine((program) => {
    deadline.cancelled[0] = 1;
    return claims[claims.push(solve(program)) - 1];
  });
  const margins = casesOf('plain', 1).next().value.draw(400, 400);
  assert.throws(() => lp.maximizeMargin({ margins, floors: [] }, NaN, deadline), OutOfTimeError);
  assert.deepEqual(claims, [null]);
  close();
});

test('a small job starts no thread', async () => {
  const engine = await createEngine({ threads: 8 });
  const outputs = probe(engine, 'none', 0);
  assert.deepEqual(new Set(outputs.map(({ threadId }) => threadId)), new Set([0]));
  assert.equal(engine.pool.started, 0);
});
