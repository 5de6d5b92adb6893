// Installs the package outside the checkout, in every way, and uses it as its users do. Run by `npm run test:install`.
import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { binOf, ROOT } from '../../scripts/project.ts';
import { SETTINGS } from '../server/support.ts';
import { assertClose } from '../support/close.ts';
import { example, exampleFile, scratch } from '../support/files.ts';
import { LspClient } from '../support/lsp-client.ts';

const home = scratch({ after });

// The settings of the npm that runs this test, and the programs that it put on the path, are the checkout's.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_TEST|PATH$)/i.test(name)));
const folders = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));

/** As on a machine whose only Node is `node`. What npm has downloaded before is not asked for again. */
function optionsFor(node, cwd) {
  const PATH = [dirname(node), ...folders].join(delimiter);
  const npmSettings = { npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
  return { cwd, env: { ...env, ...npmSettings, PATH }, encoding: 'utf8', stdio: 'pipe' };
}

const run = (node, args, cwd, program = node) => execFileSync(program, args, optionsFor(node, cwd));

async function npm(node, args, cwd) {
  return (await promisify(execFile)(node, [process.env.npm_execpath, ...args], optionsFor(node, cwd))).stdout;
}

async function createProject(node, name, dependency) {
  const folder = join(home, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "allowScripts": { "node": true } }');
  await npm(node, ['install', dependency], folder);
  return folder;
}

const CLI = join('node_modules', 'fpomdp', 'dist', 'cli.cjs');
const NODE_24 = process.execPath;
const NODE_20 = join(
  await createProject(NODE_24, 'node 20', 'node@20'),
  'node_modules',
  'node',
  'bin',
  basename(NODE_24),
);

/** A repository of the files as they are now, whether or not they are committed. */
function createRepository() {
  const folder = join(home, 'repository');
  cpSync(ROOT, folder, { recursive: true, filter: (path) => !['.git', 'node_modules'].includes(basename(path)) });
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '--all'], ['commit', '--message=All files']]) {
    run(NODE_24, [...settings.flatMap((setting) => ['-c', setting]), ...args], folder, 'git');
  }
  return folder;
}

const FACTORY = exampleFile('factory');

async function createUser(name, dependency) {
  const project = await createProject(NODE_20, name, dependency);
  cpSync(join(import.meta.dirname, 'user'), project, { recursive: true });
  for (const file of ['typed.mts', 'typed.cts']) cpSync(join(project, 'typed.ts'), join(project, file));
  cpSync(FACTORY, join(project, 'factory.fpomdp'));
  return project;
}

async function checkUser(project) {
  assert.match(await npm(NODE_20, ['exec', '--no', '--', 'fpomdp', 'analyze', 'factory.fpomdp'], project), /12\.1/);
  assertClose(JSON.parse(run(NODE_20, ['imports.mjs'], project)).value, 12.1);
}

// Each of these installs the project's tools and builds, which is partly waiting, so they run side by side.
describe('from sources in which nothing has been run', { concurrency: true }, () => {
  const repository = createRepository();
  const clone = (name) => {
    // With the line ends that Git gives by default on Windows.
    run(NODE_24, ['-c', 'core.autocrlf=true', 'clone', repository, name], home, 'git');
    return join(home, name);
  };

  test('npm install, with a git URL', async () => {
    await checkUser(await createUser('from git', `git+${pathToFileURL(repository)}`));
  });

  test('npm install, with the path of a clone', async () => {
    const folder = clone('first clone');
    assert.doesNotMatch(readFileSync(join(folder, 'README.md'), 'utf8'), /\r/);
    await checkUser(await createUser('from a path', folder));
  });

  test('npm install --global, in a clone', async () => {
    const prefix = join(home, 'global');
    await npm(NODE_20, ['install', '--global', '--prefix', prefix, '.'], clone('second clone'));
    const bin = process.platform === 'win32' ? join(prefix, CLI) : join(prefix, 'bin', 'fpomdp');
    assert.match(run(NODE_20, [bin, 'analyze', FACTORY], home), /12\.1/);
  });
});

describe('installed from npm pack', () => {
  let project;
  before(async () => {
    const packed = await npm(NODE_24, ['pack', '--silent', '--pack-destination', home], ROOT);
    project = await createUser('from a tarball', join(home, packed.trim().split('\n').at(-1)));
  });

  test('the bin is linked', () => checkUser(project));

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
      assert.match(await factory.hover('scheme Closest'), /Bound: at most 1\.25 from any start/);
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
