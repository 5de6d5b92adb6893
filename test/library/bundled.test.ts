// A user's bundler takes the library's code into its own file, and leaves the workers behind.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { build } from 'esbuild';
import { DIST, ROOT } from '../../scripts/project.ts';
import { scratch } from '../support/files.ts';

const PROGRAM = `import { parseModel, solve } from './library.cjs';
parseModel('discount: 0.5 values: reward states: 1 actions: 1 T: * identity R: * : * : * 3', { horizon: 2 })
  .then(solve)
  .then(({ value }) => console.log(value), ({ message }) => console.log(message));`;
const REQUIRE = "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

for (const [file, format] of Object.entries({ 'app.js': 'cjs', 'app.mjs': 'esm' })) {
  test(`bundled as ${file}, the library finds its worker where it can, and otherwise names the cure`, async (t) => {
    const folder = scratch(t);
    const outfile = join(folder, file);
    const banner = { js: format === 'esm' ? REQUIRE : '' };
    const stdin = { contents: PROGRAM, resolveDir: DIST };
    await build({ stdin, bundle: true, platform: 'node', format, banner, outfile, logLevel: 'error' });
    const run = () => execFileSync(process.execPath, [outfile], { encoding: 'utf8' }).trim();
    assert.match(run(), /job-worker\.cjs.* mark fpomdp as external, or copy/);

    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(ROOT, join(folder, 'node_modules', 'fpomdp'), 'junction');
    assert.equal(run(), '4.5');

    rmSync(join(folder, 'node_modules'), { recursive: true });
    cpSync(DIST, folder, { recursive: true });
    assert.equal(run(), '4.5');
  });
}
