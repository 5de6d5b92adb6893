// Installs the package outside the checkout, in both ways, and uses it as its users do. Run by `npm run test:install`.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { binOf, ROOT } from '../../scripts/project.ts';
import { assertClose } from '../support/close.ts';

const scratch = mkdtempSync(join(tmpdir(), 'fpomdp install '));
after(() => rmSync(scratch, { recursive: true, force: true }));

// The settings of the npm that runs this test are about the checkout.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_|^NODE_TEST/i.test(name)));
const run = (program, args, cwd) => execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const npm = (args, cwd) => run(process.execPath, [process.env.npm_execpath, ...args], cwd);

function createProject(name, dependency) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "allowScripts": { "node": true } }');
  npm(['install', dependency], folder);
  return folder;
}

const NODES = {
  20: () => join(createProject('node 20', 'node@20'), 'node_modules', 'node', 'bin', 'node'),
  24: () => process.execPath,
};

const SOURCES = {
  'npm pack': () =>
    join(scratch, npm(['pack', '--silent', '--pack-destination', scratch], ROOT).trim().split('\n').at(-1)),
  'a git URL': () => `git+${pathToFileURL(ROOT)}`,
};

const nodes = Object.entries(NODES).map(([version, find]) => ({ version, node: find() }));

for (const [name, source] of Object.entries(SOURCES)) {
  describe(`installed from ${name}`, () => {
    let project;
    before(() => {
      project = createProject(name, source());
      cpSync(join(import.meta.dirname, 'user'), project, { recursive: true });
      cpSync(join(ROOT, 'examples', 'factory.fpomdp'), join(project, 'factory.fpomdp'));
    });

    test('the bin is linked', () => {
      assert.match(npm(['exec', '--no', '--', 'fpomdp', 'analyze', 'factory.fpomdp'], project), /12\.1/);
    });

    test('both entry points have types, for import and for require', () => {
      run(process.execPath, [binOf('typescript', 'tsc'), '-p', '.'], project);
    });

    for (const { version, node } of nodes) {
      test(`on Node ${version}, it analyses the factory`, () => {
        assert.match(run(node, ['--version'], project), new RegExp(`^v${version}\\.`));
        const cli = join('node_modules', 'fpomdp', 'dist', 'cli.cjs');
        for (const lp of ['fast', 'glpk']) {
          const result = JSON.parse(run(node, [cli, 'analyze', 'factory.fpomdp', '--json', '--lp', lp], project));
          assertClose(result.value, 12.1);
          assert.equal(result.bounds.u, 0);
        }
      });

      for (const script of ['imports.mjs', 'requires.cjs']) {
        test(`on Node ${version}, ${script} uses both entry points`, () => {
          const { value, action } = JSON.parse(run(node, [script], project));
          assertClose(value, 12.1);
          assert.equal(action, 'StampP1');
        });
      }
    }
  });
}
