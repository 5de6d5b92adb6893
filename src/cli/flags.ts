import { InvalidArgumentError, Option } from 'commander';
import { RULES } from '../library/option-rules.ts';
import type { AnalyzeOptions, ModelOverrides } from '../library/options.ts';

/** The flags of all commands, under the names of the library's options. */
export interface Flags extends AnalyzeOptions, Pick<ModelOverrides, 'discount' | 'initial'> {
  json?: boolean;
  set?: ModelOverrides['constants'];
  horizon?: number | 'infinite';
  vectors?: boolean;
  stats?: boolean;
  report?: string;
  force?: boolean;
  monitor?: 'projected' | 'exact' | 'particles';
  particles?: number;
  confidence?: number;
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function valueOf(text: string): number | string {
  return NUMBER.test(text.trim()) ? Number(text) : text;
}

/** A flag whose value must meet the rule of its name. */
function ruled(flags: string, description: string, ...words: string[]): Option {
  const option = new Option(flags, description);
  const rule = RULES[option.attributeName() as keyof typeof RULES];
  return option.argParser((text) => {
    if (words.includes(text) || rule.accepts(valueOf(text))) return valueOf(text);
    throw new InvalidArgumentError(`It must be ${[rule.expects, ...words].join(', or ')}.`);
  });
}

function withConstant(text: string, earlier: Flags['set']): Flags['set'] {
  const [, name, written = ''] = /^([^=]+)=(.*)$/.exec(text) ?? [];
  const value = ['true', 'false'].includes(written) ? written === 'true' : valueOf(written);
  if (typeof value === 'string')
    throw new InvalidArgumentError('It must be a name, = and a number, true or false, as in N=6.');
  return { ...earlier, [name.trim()]: value };
}

export function commonFlags(): Option[] {
  return [
    new Option('--json', 'print one JSON object'),
    new Option('--set <name=value>', 'override a constant; may be repeated').argParser(withConstant),
    ruled('--horizon <stages>', 'override the horizon; "infinite" removes it', 'infinite'),
    ruled('--discount <factor>', 'override the discount'),
    ruled('--initial <belief>', 'replace the initial belief: uniform'),
    ruled('--time-limit <seconds>', 'stop with the best result so far'),
  ];
}

export function solvingFlags(): Option[] {
  return [
    ruled('--method <method>', 'exact, monahan or point (default: exact, then point where exact will not finish)'),
    ruled('--residual <change>', 'where value iteration stops on an infinite horizon'),
    ruled('--lp <engine>', 'the LP engine: fast or glpk'),
    ruled('--threads <count>', 'the threads that work (default: one for each core)'),
    ruled('--memory-limit <megabytes>', 'the memory that solving may take (default: 1024)'),
    new Option('--stats', 'print the LP counts and the peak memory on standard error'),
  ];
}

export function schemeFlags(): Option[] {
  return [
    new Option('--policy <file>', 'use a value function solved elsewhere: .alpha, .pg, .policy or .json').conflicts(
      'method',
    ),
    new Option('--scheme <scheme>', "one scheme for every vector: a declared name, '{A, B} {B, C}' or a tree"),
    ruled('--max-constraints <count>', "the search's budget of constraints, one for each variable included"),
    ruled('--max-marginal <count>', 'the most variables in one marginal (default: 3)'),
    ruled('--bound <bound>', 'what the search minimises: u or e'),
    ruled('--switch-test <test>', 'lp, or vs for the looser vector-space test'),
    ruled('--search <guide>', 'what leads the search: bound, vs-sum or vs-max'),
    ruled('--seed <number>', 'the seed for sampling (default: 0)'),
    ruled('--runs <count>', 'the runs for a loss that has to be sampled'),
  ];
}

export function analyzeFlags(): Option[] {
  return [
    ruled('--max-leaves <count>', 'also seek the best density tree with this many leaves'),
    new Option('--quick', 'stop after the schemes and U').conflicts(['compare', 'report']),
    new Option('--compare', 'also judge the schemes that KL, L1 and L2 would choose'),
    new Option('--report <file>', 'write the report as one HTML file'),
  ];
}

export function monitorFlags(): Option[] {
  return [
    new Option('--monitor <kind>', 'what is set against the exact agent (default: projected)').choices([
      'projected',
      'exact',
      'particles',
    ]),
    ruled('--particles <count>', 'the particles drawn at each step (default: 1000)').implies({ monitor: 'particles' }),
    ruled('--confidence <level>', 'draw particles until the best vector is clear at this level').implies({
      monitor: 'particles',
    }),
  ];
}

export const vectorsFlag = (): Option => new Option('--vectors', 'list every vector');
export const forceFlag = (): Option => new Option('--force', 'replace files that exist');
