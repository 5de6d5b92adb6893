// Runs the tests in real VS Code, one file at a time. Arguments name the files to run in place of all.
import { installCodeServer } from './code-server.ts';
import { runNode } from './project.ts';

const files = process.argv.length > 2 ? process.argv.slice(2) : ['test/editor/*.editor.ts'];
installCodeServer();
runNode(['--test', '--test-concurrency=1', '--test-reporter=spec', ...files]);
