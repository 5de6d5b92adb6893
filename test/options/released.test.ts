// What version 0.1.0 accepted still reaches the same place with the same value.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Command } from 'commander';
import { specFor } from '../../server/settings.ts';
import { addFlags } from '../../src/cli/flags.ts';
import { NO_BUDGET } from '../../src/model/problem.ts';
import { analysisFieldsIn, callOptionsIn, overridesIn } from '../../src/options/given.ts';
import { DEFAULT_SETTINGS, settingsFrom } from '../../src/options/settings.ts';

function parse(name, line) {
  const command = new Command(name).exitOverride().configureOutput({ writeErr() {} });
  const flags = addFlags(command);
  command.parse(line.split(' '), { from: 'user' });
  return flags;
}

const COMMON = '--json --set N=2 --set On=true --horizon infinite --discount .5 --initial uniform --time-limit 1e1';
const SOLVING = `${COMMON} --method monahan --residual 0.1 --lp glpk --threads 2 --memory-limit 64 --stats`;
const SCHEMES = `${SOLVING} --scheme 7 --max-constraints 0 --max-marginal 2 --bound e --switch-test vs --search vs-max --seed -1 --runs 2`;
const LINES = {
  check: COMMON,
  convert: `${COMMON} --force`,
  solve: `${SOLVING} --vectors`,
  analyze: `${SCHEMES} --max-leaves 4 --compare --report 1 --vectors --force`,
  simulate: `${SCHEMES} --monitor particles --particles 5 --confidence 0.9`,
  export: `${SCHEMES} --force`,
};

test('each command takes its flags', () => {
  for (const [name, line] of Object.entries(LINES)) {
    const flags = parse(name, line);
    assert.equal(Object.keys(flags).length, new Set(line.match(/--[a-z-]+/g)).size);
    assert.deepEqual(overridesIn(flags), {
      constants: { N: 2, On: true },
      horizon: null,
      discount: 0.5,
      initial: 'uniform',
    });
  }
  assert.throws(() => parse('analyze', '--quick --compare'), /cannot be used with/);
  assert.throws(() => parse('export', '--policy p.json --method point'), /cannot be used with/);
  assert.throws(() => parse('check', '--horizon 1.5'), /a whole number from 1 up, or infinite/);
});

test('flags become the options of the library as plain JSON, and then those of the analysis', () => {
  const options = callOptionsIn('analyze', parse('analyze', LINES.analyze));
  assert.deepEqual(JSON.parse(JSON.stringify(options)), options);
  assert.deepEqual([options.scheme, options.compare, options.report], ['7', true, undefined]);
  assert.deepEqual(analysisFieldsIn(options), {
    method: 'monahan',
    residual: 0.1,
    memoryMegabytes: 64,
    seed: -1,
    bound: 'e',
    switchTest: 'vs',
    guide: 'vs-max',
    runs: 2,
  });
});

test('the settings have their defaults, and reach the job', () => {
  const defaults = { trigger: 'onChange', backgroundSeconds: 10, commandSeconds: 120, memoryMegabytes: 1024 };
  const search = { threads: 0, method: 'auto', maxConstraints: null, maxMarginal: null };
  assert.partialDeepStrictEqual(DEFAULT_SETTINGS, { ...defaults, ...search });
  const optionsFor = (section) => specFor({ budget: NO_BUDGET }, settingsFrom(section, assert.fail), 1, {}).options;
  assert.equal(optionsFor({ ...defaults, ...search }).method, undefined);
  assert.partialDeepStrictEqual(optionsFor({ method: 'point', memoryMegabytes: 64, threads: 999, maxMarginal: 2 }), {
    method: 'point',
    memoryMegabytes: 64,
    budget: { marginal: 2 },
  });
});
