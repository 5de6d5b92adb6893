// Installs the package outside the checkout, in both ways, and uses it as its users do. Run by `npm run test:install`.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { binOf, ROOT } from '../../scripts/project.ts';
import { example, SETTINGS } from '../server/support.ts';
import { assertClose } from '../support/close.ts';
import { LspClient } from '../support/lsp-client.ts';

const scratch = mkdtempSync(join(tmpdir(), 'fpomdp install '));
after(() => rmSync(scratch, { recursive: true, force: true }));

// The settings of the npm that runs this test, and the programs that it put on the path, are the checkout's.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_TEST|PATH$)/i.test(name)));
const folders = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));

/** As on a machine whose only Node is `node`. */
function run(node, args, cwd, program = node) {
  const PATH = [dirname(node), ...folders].join(delimiter);
  return execFileSync(program, args, { cwd, env: { ...env, PATH }, encoding: 'utf8', stdio: 'pipe' });
}

const npm = (node, args, cwd) => run(node, [process.env.npm_execpath, ...args], cwd);

function createProject(node, name, dependency) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "allowScripts": { "node": true } }');
  npm(node, ['install', '--prefer-offline', '--no-audit', dependency], folder);
  return folder;
}

const CLI = join('node_modules', 'fpomdp', 'dist', 'cli.cjs');
const NODE_24 = process.execPath;
const NODE_20 = join(createProject(NODE_24, 'node 20', 'node@20'), 'node_modules', 'node', 'bin', basename(NODE_24));

/** A repository of the files as they are now, whether or not they are committed. */
function createRepository() {
  const folder = join(scratch, 'repository');
  cpSync(ROOT, folder, { recursive: true, filter: (path) => !['.git', 'node_modules'].includes(basename(path)) });
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '--all'], ['commit', '--message=All files']]) {
    run(NODE_24, [...settings.flatMap((setting) => ['-c', setting]), ...args], folder, 'git');
  }
  return folder;
}

const SOURCES = {
  'npm pack': () =>
    join(scratch, npm(NODE_24, ['pack', '--silent', '--pack-destination', scratch], ROOT).trim().split('\n').at(-1)),
  'a git URL': () => `git+${pathToFileURL(createRepository())}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  describe(`installed from ${name}`, () => {
    let project;
    before(() => {
      project = createProject(NODE_20, name, source());
      cpSync(join(import.meta.dirname, 'user'), project, { recursive: true });
      for (const file of ['typed.mts', 'typed.cts']) cpSync(join(project, 'typed.ts'), join(project, file));
      cpSync(join(ROOT, 'examples', 'factory.fpomdp'), join(project, 'factory.fpomdp'));
    });

    test('the bin is linked', () => {
      assert.match(npm(NODE_20, ['exec', '--no', '--', 'fpomdp', 'analyze', 'factory.fpomdp'], project), /12\.1/);
    });

    test('it comes with the notices of what it bundles', () => {
      const notices = readFileSync(join(project, 'node_modules', 'fpomdp', 'dist', 'THIRD-PARTY-NOTICES.txt'), 'utf8');
      for (const bundled of [/^glpk\.js \d/m, /^langium \d/m]) assert.match(notices, bundled);
    });

    test('both entry points have types, for import and for require', () => {
      run(NODE_24, [binOf('typescript', 'tsc'), '-p', '.'], project);
    });

    for (const [version, node] of Object.entries({ 20: NODE_20, 24: NODE_24 })) {
      test(`on Node ${version}, it analyses the factory`, () => {
        assert.match(run(node, ['--version'], project), new RegExp(`^v${version}\\.`));
        for (const lp of ['fast', 'glpk']) {
          const result = JSON.parse(run(node, [CLI, 'analyze', 'factory.fpomdp', '--json', '--lp', lp], project));
          assertClose(result.value, 12.1);
          assert.equal(result.bounds.u, 0);
        }
      });

      test(`on Node ${version}, it converts a model, reads it back and writes a report`, () => {
        run(node, [CLI, 'convert', 'factory.fpomdp', `${version}.pomdpx`], project);
        const solved = run(node, [CLI, 'solve', `${version}.pomdpx`, '--horizon', '7', '--json'], project);
        assertClose(JSON.parse(solved).value, 12.1);
        run(node, [CLI, 'analyze', 'factory.fpomdp', '--report', `${version}.html`], project);
        assert.match(readFileSync(join(project, `${version}.html`), 'utf8'), /<script/);
      });

      test(`on Node ${version}, it serves an editor`, async (t) => {
        const client = await LspClient.start([join(project, CLI), 'lsp', '--stdio'], { node, settings: SETTINGS });
        t.after(() => client.stop());
        const factory = await client.open('factory.fpomdp', example('factory')).reaches('done');
        assert.match(await factory.hover('scheme Closest'), /E = 8\.9/);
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
