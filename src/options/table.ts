// Every option, once. The flags, the library's options with their types, the editor's settings and their entries in
// package.json all follow from this table.

import type { MonitorOptions } from '../agent/monitor.ts';
import {
  anything,
  CONSTANTS,
  explainedChoice,
  numberRule,
  oneOf,
  orNull,
  PATH,
  POSITIVE,
  type Rule,
  SWITCH,
  wholeNumber,
} from './rules.ts';
import { SBATCH_OPTIONS, VARIATIONS } from './sweep-rules.ts';

export const DEFAULT_MARGINAL = 3;
export const DEFAULT_MEMORY_MEGABYTES = 1024;
export const DEFAULT_RESULTS_FOLDER = 'fpomdp-results';

const ANALYZING = ['analyze', 'sweep'] as const;
const WITH_SCHEMES = [...ANALYZING, 'simulate', 'export'] as const;
const SOLVING = ['solve', ...WITH_SCHEMES] as const;
/** A value function belongs to one model, and statistics to one job, so a sweep takes neither. */
const SOLVING_ONCE = ['solve', 'analyze', 'simulate', 'export'] as const;
const READING = ['check', 'convert', ...SOLVING] as const;

/** The commands that take options. The library's calls have the same names. */
export type Command = (typeof READING)[number] | 'run';

export interface Option {
  readonly rule: Rule;
  readonly commands: readonly Command[];
  /**
   * Who receives the value: the model's reader, in `Overrides`; the analysis, in `AnalysisOptions`; `run` in
   * src/library, which makes a job of it; a command alone, so that the library lacks it; or the server alone.
   */
  readonly to: 'reader' | 'analysis' | 'run' | 'command' | 'server';
  /** Its name in `AnalysisOptions`, where that differs. */
  readonly field?: string;
  /** Its usage and its help. */
  readonly flag?: readonly [usage: string, help: string];
  /** Options whose flags cannot be given with this one. */
  readonly conflicts?: readonly string[];
  readonly setting?: {
    /** At its default, a setting leaves the option out. */
    readonly default: string | number | boolean | null;
    /** In Markdown. */
    readonly description: string;
    /** Where they differ from the option's. */
    readonly name?: string;
    readonly rule?: Rule;
  };
}

const METHODS = {
  exact: 'Exact only.',
  monahan: "Exact, by Monahan's enumeration, which is slow and serves as a check.",
  point: 'Point-based only. Totals are then estimates.',
  factored: 'Factored only, which lists no states. Its value is measured by simulation.',
};

const MONITOR_KINDS = oneOf('projected', 'exact', 'particles');

const MONITOR: Rule<MonitorOptions | MonitorOptions['kind']> = {
  ...anything(),
  flag: { expects: MONITOR_KINDS.expects, read: (text) => (MONITOR_KINDS.accepts(text) ? text : undefined) },
};

const SIGNAL: Rule<AbortSignal> = {
  expects: 'an AbortSignal',
  accepts: (value): value is AbortSignal =>
    value === null || typeof (value as AbortSignal).addEventListener === 'function',
};

const PROGRESS_LISTENER: Rule<(phase: string) => void> = {
  expects: 'a function',
  accepts: (value): value is () => void => value === null || typeof value === 'function',
};

/** Help and the editor's settings list the options in this order. */
export const OPTIONS = {
  trigger: {
    rule: explainedChoice({
      onChange: 'When a model is opened, and after each edit that changes it.',
      onSave: 'When a model is opened or saved.',
      manual: 'Only on Analyze Model.',
    }),
    commands: [],
    to: 'server',
    setting: {
      default: 'onChange',
      description: 'When a model is solved and its schemes are bounded. Errors are always shown as you type.',
    },
  },
  backgroundSeconds: {
    rule: POSITIVE,
    commands: [],
    to: 'server',
    setting: { default: 10, description: 'The time limit of an analysis that starts by itself, in seconds.' },
  },
  commandSeconds: {
    rule: POSITIVE,
    commands: [],
    to: 'server',
    setting: { default: 120, description: 'The time limit of Analyze Model and Simulate a Scheme, in seconds.' },
  },
  storeMegabytes: {
    rule: wholeNumber(0),
    commands: [],
    to: 'server',
    setting: {
      default: 512,
      description: 'The disk space for stored results, in megabytes. With 0, nothing is written.',
    },
  },

  json: { rule: SWITCH, commands: READING, to: 'command', flag: ['--json', 'print one JSON object'] },
  /** New values for the model's constants. */
  constants: {
    rule: CONSTANTS,
    commands: READING,
    to: 'reader',
    flag: ['--set <name=value>', 'override a constant; may be repeated'],
  },
  /** Null is infinite. */
  horizon: {
    rule: orNull(wholeNumber(1), 'infinite'),
    commands: READING,
    to: 'reader',
    flag: ['--horizon <stages>', 'override the horizon; "infinite" removes it'],
  },
  discount: {
    rule: numberRule('a number from 0 to 1', (value) => value >= 0 && value <= 1),
    commands: READING,
    to: 'reader',
    flag: ['--discount <factor>', 'override the discount'],
  },
  initial: {
    rule: oneOf('uniform'),
    commands: READING,
    to: 'reader',
    flag: ['--initial <belief>', 'replace the initial belief: uniform'],
  },
  /** The path of the file with an RDDL instance's domain. */
  domain: {
    rule: PATH,
    commands: READING,
    to: 'reader',
    flag: ['--domain <file>', "an RDDL instance's domain (default: by name, in the same file or folder)"],
  },
  /** The name of one of the instances in an RDDL file. */
  instance: {
    rule: { ...PATH, expects: 'the name of an instance' },
    commands: READING,
    to: 'reader',
    flag: ['--instance <name>', 'one of the instances in an RDDL file (default: the first)'],
  },
  /** In seconds. The result is then the best so far, and its status says so. */
  timeLimit: {
    rule: POSITIVE,
    commands: READING,
    to: 'run',
    flag: ['--time-limit <seconds>', 'stop with the best result so far'],
  },

  /** Left out: exact where that finishes, else point-based where the states can be listed, else factored. */
  method: {
    rule: explainedChoice(METHODS),
    commands: SOLVING,
    to: 'analysis',
    flag: ['--method <method>', 'exact, monahan, point or factored (default: the first that can cope)'],
    setting: {
      default: 'auto',
      description: 'How models are solved.',
      rule: explainedChoice({
        auto: 'Exact where that finishes, else point-based where the states can be listed, else factored.',
        ...METHODS,
      }),
    },
  },
  /** On an infinite horizon, the change of the value at which value iteration stops. */
  residual: {
    rule: POSITIVE,
    commands: SOLVING,
    to: 'analysis',
    flag: ['--residual <change>', 'where value iteration stops on an infinite horizon'],
  },
  lp: {
    rule: oneOf('fast', 'glpk'),
    commands: SOLVING,
    to: 'run',
    flag: ['--lp <engine>', 'the LP engine: fast or glpk'],
  },
  /** The default is one for each core. Results do not depend on it. */
  threads: {
    rule: wholeNumber(1, 256),
    commands: SOLVING,
    to: 'run',
    flag: ['--threads <count>', 'the threads that work (default: one for each core)'],
    setting: {
      default: 0,
      description: 'Threads for one analysis. With 0, all cores but one are used.',
      rule: wholeNumber(0),
    },
  },
  /** What the solver's tables may take, in megabytes. The default is 1024. */
  memoryLimit: {
    rule: wholeNumber(64),
    commands: SOLVING,
    to: 'analysis',
    field: 'memoryMegabytes',
    flag: ['--memory-limit <megabytes>', `the memory that solving may take (default: ${DEFAULT_MEMORY_MEGABYTES})`],
    setting: {
      name: 'memoryMegabytes',
      default: DEFAULT_MEMORY_MEGABYTES,
      description: 'The memory limit of one analysis, in megabytes.',
    },
  },
  seed: {
    rule: numberRule('a whole number', Number.isSafeInteger),
    commands: [...SOLVING, 'run'],
    to: 'analysis',
    flag: ['--seed <number>', 'the seed for sampling (default: 0)'],
  },
  /** The path of a value function solved elsewhere: .alpha, .pg, .policy, or an exported policy. */
  policy: {
    rule: PATH,
    commands: SOLVING_ONCE,
    to: 'run',
    flag: ['--policy <file>', 'use a value function solved elsewhere: .alpha, .pg, .policy or .json'],
    conflicts: ['method'],
  },
  stats: {
    rule: SWITCH,
    commands: SOLVING_ONCE,
    to: 'command',
    flag: ['--stats', 'print the LP counts and the peak memory on standard error'],
  },
  /** Stops the work, which then resolves with the best result so far. */
  signal: { rule: SIGNAL, commands: SOLVING, to: 'run' },
  /** Hears of each step, as a phrase for people. */
  onProgress: { rule: PROGRESS_LISTENER, commands: SOLVING, to: 'run' },

  /**
   * One scheme for every vector, in place of the search: a declared name, a projection such as `{A, B} {B, C}`, a
   * density tree, or any linear map. `matrix[s][t]` is the share of state s's probability that goes to state t, over
   * the joint values of the hidden variables, the last variable fastest.
   */
  scheme: {
    rule: anything<string | { readonly matrix: readonly (readonly number[])[] }>(),
    commands: WITH_SCHEMES,
    to: 'run',
    flag: ['--scheme <scheme>', "one scheme for every vector: a declared name, recommended, '{A, B} {B, C}' or a tree"],
  },
  maxConstraints: {
    rule: wholeNumber(0),
    commands: WITH_SCHEMES,
    to: 'run',
    flag: ['--max-constraints <count>', "the search's budget of constraints, one for each variable included"],
    setting: {
      default: null,
      description: 'The constraints that the search may use, in a model that has no `budget constraints` line.',
      rule: wholeNumber(1),
    },
  },
  maxMarginal: {
    rule: wholeNumber(1),
    commands: WITH_SCHEMES,
    to: 'run',
    flag: ['--max-marginal <count>', `the most variables in one marginal (default: ${DEFAULT_MARGINAL})`],
    setting: {
      default: null,
      description: 'The variables in one marginal, in a model that has no `budget marginal` line.',
    },
  },
  /** What the search minimises. */
  bound: {
    rule: oneOf('u', 'e', 'start'),
    commands: WITH_SCHEMES,
    to: 'analysis',
    flag: [
      '--bound <bound>',
      "what the search minimises: u or e at the worst start, or start for the loss from the model's own",
    ],
  },
  switchTest: {
    rule: oneOf('lp', 'vs'),
    commands: WITH_SCHEMES,
    to: 'analysis',
    flag: ['--switch-test <test>', 'lp, or vs for the looser vector-space test'],
  },
  /** What leads the search: the bound, or the sum or the maximum of the vector-space remainders. */
  search: {
    rule: oneOf('bound', 'vs-sum', 'vs-max'),
    commands: WITH_SCHEMES,
    to: 'analysis',
    field: 'guide',
    flag: ['--search <guide>', 'what leads the search: bound, vs-sum or vs-max'],
  },
  /** The runs for each loss that has to be sampled. */
  runs: {
    rule: wholeNumber(2),
    commands: WITH_SCHEMES,
    to: 'analysis',
    flag: ['--runs <count>', 'the runs for a loss that has to be sampled'],
  },

  /** Also seek the best density tree with this many leaves. */
  maxLeaves: {
    rule: wholeNumber(1),
    commands: ANALYZING,
    to: 'run',
    flag: ['--max-leaves <count>', 'also seek the best density tree with this many leaves'],
  },
  /** Stop after the schemes and U. */
  quick: {
    rule: SWITCH,
    commands: ANALYZING,
    to: 'run',
    flag: ['--quick', 'stop after the schemes and U'],
    conflicts: ['compare', 'report'],
  },
  /** Also judge the schemes that KL, L1 and L2 would choose. */
  compare: {
    rule: SWITCH,
    commands: ANALYZING,
    to: 'run',
    flag: ['--compare', 'also judge the schemes that KL, L1 and L2 would choose'],
  },
  report: {
    rule: PATH,
    commands: ANALYZING,
    to: 'command',
    flag: ['--report <file>', 'write the report as one HTML file'],
  },

  /** What is set against the exact agent. The default applies the schemes. */
  monitor: {
    rule: MONITOR,
    commands: ['simulate', 'run'],
    to: 'run',
    flag: ['--monitor <kind>', 'how the agent tracks its belief: projected (the default), exact or particles'],
  },
  /** Monitor with a particle filter that draws this many at each step. */
  particles: {
    rule: wholeNumber(1),
    commands: ['simulate', 'run'],
    to: 'run',
    flag: ['--particles <count>', 'the particles drawn at each step (default: 1000)'],
  },
  /** Monitor with a particle filter that draws until the best vector is clear at this level. */
  confidence: {
    rule: numberRule('a number between 0 and 1', (value) => value > 0 && value < 1),
    commands: ['simulate', 'run'],
    to: 'run',
    flag: ['--confidence <level>', 'draw particles until the best vector is clear at this level'],
  },

  /** The values to try, by the name of a constant, or by `horizon` or `discount`. Each combination is a point. */
  vary: {
    rule: VARIATIONS,
    commands: ['sweep'],
    to: 'run',
    flag: [
      '--vary <name=values>',
      'a constant, horizon or discount, as N=2..6, P=0..1:0.1 or P=0.1,0.5; may be repeated',
    ],
  },
  /** How many points run at once. The default is one for each core, as far as the memory goes. */
  jobs: {
    rule: wholeNumber(1),
    commands: ['sweep'],
    to: 'run',
    flag: ['--jobs <count>', 'the points that run at once (default: one for each core)'],
  },
  /** The folder that keeps each point's result, so that a sweep resumes. The library has none by default. */
  results: {
    rule: { ...PATH, expects: 'the path of a folder' },
    commands: ['sweep'],
    to: 'run',
    flag: ['--results <folder>', `where each result is kept (default: ${DEFAULT_RESULTS_FOLDER})`],
  },
  /** Runs the points again whose kept result is not `done`. */
  retry: {
    rule: SWITCH,
    commands: ['sweep'],
    to: 'run',
    flag: ['--retry', 'run the points again that failed or reached a limit'],
  },
  /** Gathers the kept results, and submits the points that are neither done nor queued. */
  slurm: {
    rule: SWITCH,
    commands: ['sweep'],
    to: 'run',
    flag: ['--slurm', 'gather what is done, and submit the missing points as a job array'],
  },
  sbatch: {
    rule: SBATCH_OPTIONS,
    commands: ['sweep'],
    to: 'run',
    flag: ['--sbatch <option>', 'an option for sbatch, as in --sbatch=--time=60; may be repeated'],
  },
  csv: {
    rule: PATH,
    commands: ['sweep'],
    to: 'command',
    flag: ['--csv <file>', 'write the rows as CSV; - is standard output'],
  },

  bounds: {
    rule: SWITCH,
    commands: ['analyze', 'simulate'],
    to: 'command',
    flag: ['--bounds', 'show every bound, and not only the smallest'],
  },
  vectors: { rule: SWITCH, commands: ['solve', 'analyze'], to: 'command', flag: ['--vectors', 'list every vector'] },
  force: {
    rule: SWITCH,
    commands: [...ANALYZING, 'convert', 'export'],
    to: 'command',
    flag: ['--force', 'replace files that exist'],
  },
} as const satisfies Record<string, Option>;
