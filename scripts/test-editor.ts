// Runs the tests in real VS Code, one file at a time. Arguments name the files to run in place of all.
import { spawnSync } from 'node:child_process';
import { globSync } from 'node:fs';
import { installCodeServer } from './code-server.ts';
import { ROOT } from './project.ts';

function passes(file: string): boolean {
  const args = ['--test', '--test-reporter=spec', file];
  return spawnSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit' }).status === 0;
}

const files =
  process.argv.length > 2 ? process.argv.slice(2) : globSync('test/editor/*.editor.ts', { cwd: ROOT }).sort();
installCodeServer();
for (const file of files.filter((each) => !passes(each))) {
  // VS Code now and then drops a click or a key while it redraws. A fault of ours fails both times.
  console.log(`${file} failed, and runs once more.`);
  if (!passes(file)) process.exitCode = 1;
}
