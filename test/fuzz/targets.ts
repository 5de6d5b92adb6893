// What is fuzzed: each parser, with our own examples and their conversions as seeds.

import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../../scripts/project.ts';
import { readCassandra } from '../../src/formats/cassandra/read.ts';
import { detectFormat } from '../../src/formats/detect.ts';
import { readPolicy, writePolicy } from '../../src/formats/policies/policy.ts';
import { readPomdpx } from '../../src/formats/pomdpx/read.ts';
import { readSpudd } from '../../src/formats/spudd/read.ts';
import { writeModel } from '../../src/formats/write.ts';
import { parseScheme, readFpomdp } from '../../src/language/read.ts';
import { parsePolicy } from '../../src/agent/policy-file/parse.ts';
import { FpomdpError } from '../../src/support/errors.ts';
import { exampleModel, problemOf, sampleText, solve } from '../formats/helpers.ts';
import { readText as readRddl } from '../formats/rddl/support.ts';
import { randomModel } from '../support/random-model.ts';
import { checkMessage, checkReading, checkValueFunction } from './invariants.ts';

const textsIn = (extension, ...folder) =>
  fs
    .readdirSync(path.join(ROOT, ...folder))
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => fs.readFileSync(path.join(ROOT, ...folder, name), 'utf8'));

const tiger = await exampleModel('tiger');
const line = problemOf(await exampleModel('line'));
const staged = randomModel(3, { variables: 2, visible: 1, horizon: 2, staged: true, sameSlice: true });
const models = [tiger, await exampleModel('coins'), staged];
const conversions = (format) => models.map((model) => writeModel(problemOf(model), format).text);

/** `run` gives whether the input was accepted, and throws on a defect. */
function modelTarget(read, texts) {
  const run = ({ text }) => {
    detectFormat('model', text);
    const reading = read(text);
    checkReading(reading, text);
    return reading.problem !== null;
  };
  return { seeds: texts.map((text) => ({ text })), run };
}

/** For a parser that refuses by throwing. */
function throwingTarget(seeds, parse) {
  const run = (input) => {
    try {
      parse(input);
      return true;
    } catch (error) {
      if (!(error instanceof FpomdpError)) throw error;
      checkMessage(error.message, input.text);
      return false;
    }
  };
  return { seeds, run };
}

/** Each seed is one file of a policy, and the others stay as they are. */
function policyTarget(seeds) {
  return throwingTarget(seeds, ({ path, text, model, files }) => {
    const readSibling = (name) => files.find((file) => file.path === name)?.text ?? null;
    checkValueFunction(readPolicy({ path, text }, model, readSibling).valueFunction, model);
  });
}

function policySeeds(model, files, pattern) {
  return files.filter(({ path }) => pattern.test(path)).map((file) => ({ ...file, model, files }));
}

const samples = ['tiger.alpha', 'tiger.pg', 'tiger-sparse.policy', 'tiger-braces.policy'].map((path) => ({
  path,
  text: sampleText(path),
}));
const solved = ['run.alpha', 'run.policy'].flatMap((name) => writePolicy(name, staged, solve(staged)).files);
const policies = (pattern) =>
  policyTarget([...policySeeds(tiger, samples, pattern), ...policySeeds(staged, solved, pattern)]);

export const TARGETS = {
  fpomdp: modelTarget(readFpomdp, [
    ...textsIn('.fpomdp', 'examples'),
    ...textsIn('.fpomdp', 'test', 'language', 'samples'),
    ...textsIn('.fpomdp', 'test', 'formats', 'samples'),
    ...conversions('fpomdp'),
  ]),
  pomdp: modelTarget(readCassandra, [sampleText('pump.pomdp'), sampleText('walk.mdp'), ...conversions('pomdp')]),
  pomdpx: modelTarget(readPomdpx, [
    sampleText('pump.pomdpx'),
    sampleText('pump.pomdpx'),
    ...conversions('pomdpx').slice(0, 2),
  ]),
  spudd: modelTarget(readSpudd, [sampleText('pump.spudd'), sampleText('relay.spudd')]),
  rddl: modelTarget(readRddl, [...textsIn('.rddl', 'examples'), ...textsIn('.rddl', 'test', 'formats', 'samples')]),
  alpha: policies(/\.alpha\d$|tiger\.alpha/),
  pg: policies(/\.pg2$|tiger\.pg/),
  policy: policies(/(?:run|sparse)\.policy$/),
  planes: policies(/braces/),
  json: throwingTarget(
    textsIn('.json', 'test', 'agent', 'samples').map((text) => ({ text })),
    ({ text }) => parsePolicy(text),
  ),
  scheme: throwingTarget(
    [
      '{Worn, Bad[1]} {Bad[1], Bad[2]}',
      '{Bad[i], Bad[i + 1]} for i in 1..5, {Worn, Bad[1]}',
      'tree Worn { true => Bad[3] { else => leaf }, false => Bad[1] }',
    ].map((text) => ({ text })),
    ({ text }) => parseScheme(text, line),
  ),
};
