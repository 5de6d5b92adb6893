import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { fileError, FileExistsError } from '../node/files.ts';
import { FpomdpError, messageOf } from '../support/errors.ts';
import { EXIT, type ExitStatus, exitStatusFor } from './exit.ts';
import { addFlags, type Flags } from './flags.ts';
import { printJson, warn } from './terminal.ts';

type Handler = (files: string[], flags: Flags) => Promise<ExitStatus>;

const program = new Command('fpomdp')
  .description('Solve factored POMDPs, and find which correlations a belief monitor must keep.')
  .version(manifest.version)
  .showHelpAfterError('Run "fpomdp help COMMAND" for its flags.')
  .exitOverride();

/** Its flags come from the table of options, and its code is loaded only when it runs. */
function command(usage: string, description: string, load: () => Promise<{ main: Handler }>, hidden = false): void {
  const subcommand = program.command(usage, { hidden }).description(description);
  const flags = addFlags(subcommand);
  subcommand.action(async () => {
    process.exitCode = await (await load()).main(subcommand.args, flags);
  });
}

command('check <files...>', 'report what is wrong with models', () => import('./commands/check.ts'));
command('solve <file>', 'find a policy and its value', () => import('./commands/solve.ts'));
command(
  'analyze <file>',
  'solve, say which correlations to keep and what that loses, and check the requirements',
  () => import('./commands/analyze.ts'),
);
command(
  'simulate <file>',
  'measure what an agent loses by not tracking its whole belief',
  () => import('./commands/simulate.ts'),
);
command(
  'sweep <files...>',
  'analyze each combination of values of constants, the horizon or the discount',
  () => import('./commands/sweep.ts'),
);
command('sweep-task <batch> <index>', 'run one point for Slurm', () => import('./commands/sweep-task.ts'), true);
command('convert <in> <out>', 'write a model as .fpomdp, .pomdp or .pomdpx', () => import('./commands/convert.ts'));
command(
  'export <file> <out>',
  'write the agent as .py or .c, or its policy as .json, or for other solvers as .alpha, .pg or .policy',
  () => import('./commands/export.ts'),
);
command(
  'run <policy>',
  'run the agent of a .json policy, in JSON lines on standard input and output',
  () => import('./commands/run.ts'),
);
command('glossary [term...]', 'explain the words that the results use', () => import('./commands/glossary.ts'));
program
  .command('lsp')
  .description('run the language server, for any editor')
  .option('--stdio', 'speak on standard input and output, which is the only way')
  .option('--clientProcessId <pid>', 'end when this process does')
  .action(async () => (await import('../../server/serve.ts')).serve());

function fail(error: unknown): void {
  if (error instanceof CommanderError && error.exitCode === 0) return;
  const isWrongCall = error instanceof CommanderError;
  let message = messageOf(error).replace(/^error: /, '');
  if (error instanceof FileExistsError) message += ' Pass --force to replace it.';
  if (!isWrongCall)
    warn([`fpomdp: ${error instanceof FpomdpError ? '' : 'a defect in fpomdp ended the run: '}${message}`]);
  if (process.argv.includes('--json')) printJson({ error: message });
  process.exitCode = isWrongCall ? EXIT.wrongCall : exitStatusFor(error);
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, such as `head`, closes the pipe.
  if (['EPIPE', 'EOF', 'ECONNRESET'].includes(error.code ?? '')) process.exit();
  warn([`fpomdp: ${fileError('write', 'the standard output', error).message}`]);
  process.exit(EXIT.wrongCall);
});
program.parseAsync().catch(fail);
