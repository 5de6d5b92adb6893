import { runner } from '../library/runner.ts';

const COMMANDS_WITH_A_JOB = ['solve', 'analyze', 'simulate', 'export'];

// A thread takes longer to start than the rest takes to load and to read a model, so it starts first.
if (COMMANDS_WITH_A_JOB.includes(process.argv[2])) runner.warmUp();
void import('./program.ts');
