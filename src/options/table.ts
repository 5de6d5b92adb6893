// Every option, once. The flags, the library's options with their types, the editor's settings and their entries in
// package.json all follow from this table.

import type { MonitorOptions } from '../agent/monitor.ts';
import { DEFAULT_MEMORY_MEGABYTES } from '../support/limits.ts';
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
  /** Help lists it apart, since it takes some knowledge of the method to use. */
  readonly forExperts?: true;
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
  exact: 'Finds the best policy. It suits small models and short horizons.',
  monahan: 'An older and slower exact method, which serves as a check.',
  point: 'Point-based: finds a good policy, and two figures between which the best value lies.',
  factored: 'Learns a policy from simulated runs. It suits very large models, and proves nothing.',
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
      description: 'When a model is analysed. Errors are always shown as you type.',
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

  json: { rule: SWITCH, commands: READING, to: 'command', flag: ['--json', 'print the result as one JSON object'] },
  /** New values for the model's constants. */
  constants: {
    rule: CONSTANTS,
    commands: READING,
    to: 'reader',
    flag: ['--set <name=value>', 'give a constant of the model another value; may be repeated'],
  },
  /** Null is infinite. */
  horizon: {
    rule: orNull(wholeNumber(1), 'infinite'),
    commands: READING,
    to: 'reader',
    flag: ['--horizon <stages>', 'change the number of decisions; "infinite" means that there is no last one'],
  },
  discount: {
    rule: numberRule('a number from 0 to 1', (value) => value >= 0 && value <= 1),
    commands: READING,
    to: 'reader',
    flag: ['--discount <factor>', 'change how much each step counts against the one before, from 0 to 1'],
  },
  initial: {
    rule: oneOf('uniform'),
    commands: READING,
    to: 'reader',
    flag: ['--initial <belief>', 'with "uniform", make all states equally likely at the start'],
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
    flag: ['--time-limit <seconds>', 'stop after this long, with the best result so far'],
  },

  /** Left out: exact where that finishes, else point-based where the states can be listed, else factored. */
  method: {
    rule: explainedChoice(METHODS),
    commands: SOLVING,
    to: 'analysis',
    flag: [
      '--method <method>',
      'the solver: exact, point or factored (default: the first that can cope), or monahan, a slow exact check',
    ],
    setting: {
      default: 'auto',
      description: 'How models are solved.',
      rule: explainedChoice({
        auto: 'The first of exact, point and factored that can cope with the model.',
        ...METHODS,
      }),
    },
  },
  /** On an infinite horizon, the change of the value at which value iteration stops. */
  residual: {
    rule: POSITIVE,
    commands: SOLVING,
    to: 'analysis',
    flag: [
      '--residual <change>',
      'without a horizon, stop exact solving once a step changes the value by less than this',
    ],
    forExperts: true,
  },
  lp: {
    rule: oneOf('fast', 'glpk'),
    commands: SOLVING,
    to: 'run',
    flag: ['--lp <engine>', 'what solves the linear programs: fast (the default), or glpk as a slower check'],
    forExperts: true,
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
    flag: ['--seed <number>', 'the seed of the random numbers in simulated runs (default: 0)'],
  },
  /** The path of a value function solved elsewhere: .alpha, .pg, .policy, or an exported policy. */
  policy: {
    rule: PATH,
    commands: SOLVING_ONCE,
    to: 'run',
    flag: [
      '--policy <file>',
      'use a policy in place of solving: .json from "fpomdp export", or .alpha, .pg or .policy',
    ],
    conflicts: ['method'],
  },
  stats: {
    rule: SWITCH,
    commands: SOLVING_ONCE,
    to: 'command',
    flag: ['--stats', 'print the number of linear programs and the peak memory on standard error'],
    forExperts: true,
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
    flag: [
      '--scheme <scheme>',
      "keep these correlations in place of searching: recommended, a scheme's name, '{A, B} {B, C}' or a tree",
    ],
  },
  maxConstraints: {
    rule: wholeNumber(0),
    commands: WITH_SCHEMES,
    to: 'run',
    flag: [
      '--max-constraints <count>',
      'the largest scheme to choose: each variable counts 1, and each pair that is kept together 1 more',
    ],
    setting: {
      default: null,
      description:
        'The largest scheme that the search may choose, in a model that has no `budget constraints` line. Each variable counts as one constraint, and each pair that is kept together as one more.',
      rule: wholeNumber(1),
    },
  },
  maxMarginal: {
    rule: wholeNumber(1),
    commands: WITH_SCHEMES,
    to: 'run',
    flag: [
      '--max-marginal <count>',
      `the most variables that a scheme may keep together (default: ${DEFAULT_MARGINAL})`,
    ],
    setting: {
      default: null,
      description: 'The most variables that a scheme may keep together, in a model that has no `budget marginal` line.',
    },
  },
  /** What the search minimises. */
  bound: {
    rule: oneOf('u', 'e', 'start'),
    commands: WITH_SCHEMES,
    to: 'analysis',
    flag: [
      '--bound <bound>',
      "what the search makes small: start, the loss from the model's start, or u or e, two bounds on the loss from any start",
    ],
    forExperts: true,
  },
  switchTest: {
    rule: oneOf('lp', 'vs'),
    commands: WITH_SCHEMES,
    to: 'analysis',
    flag: [
      '--switch-test <test>',
      'how to find the decisions that a scheme can change: lp (the default), or vs, which is quicker and gives looser bounds',
    ],
    forExperts: true,
  },
  /** What leads the search: the bound, or the sum or the maximum of the vector-space remainders. */
  search: {
    rule: oneOf('bound', 'vs-sum', 'vs-max'),
    commands: WITH_SCHEMES,
    to: 'analysis',
    field: 'guide',
    flag: [
      '--search <guide>',
      'how the search for the worst start ranks schemes: bound (the default), or the quicker, rougher vs-sum or vs-max',
    ],
    forExperts: true,
  },
  /** The runs for each loss that has to be sampled. */
  runs: {
    rule: wholeNumber(2),
    commands: WITH_SCHEMES,
    to: 'analysis',
    flag: ['--runs <count>', 'how many runs to simulate for a loss that cannot be worked out exactly'],
  },

  /** Also seek the best density tree with this many leaves. */
  maxLeaves: {
    rule: wholeNumber(1),
    commands: ANALYZING,
    to: 'run',
    flag: [
      '--max-leaves <count>',
      'also seek the best density tree, a scheme that sorts the states into this many groups',
    ],
    forExperts: true,
  },
  /** Stop after the schemes and the bound U, and measure no loss. */
  quick: {
    rule: SWITCH,
    commands: ANALYZING,
    to: 'run',
    flag: ['--quick', 'choose schemes and bound their loss roughly, but measure no loss'],
    conflicts: ['compare', 'report'],
  },
  /** Also judge the schemes that KL, L1 and L2 would choose. */
  compare: {
    rule: SWITCH,
    commands: ANALYZING,
    to: 'run',
    flag: ['--compare', 'also judge the schemes that change the belief least, by the distances KL, L1 and L2'],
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
    flag: [
      '--monitor <kind>',
      'how the agent tracks its belief: projected (by its scheme, the default), exact, or particles (by a sample)',
    ],
  },
  /** Monitor with a particle filter that draws this many at each step. */
  particles: {
    rule: wholeNumber(1),
    commands: ['simulate', 'run'],
    to: 'run',
    flag: ['--particles <count>', 'track the belief by a sample of this many states (default: 1000)'],
  },
  /** Monitor with a particle filter that draws until the best vector is clear at this level. */
  confidence: {
    rule: numberRule('a number between 0 and 1', (value) => value > 0 && value < 1),
    commands: ['simulate', 'run'],
    to: 'run',
    flag: [
      '--confidence <level>',
      'track the belief by a sample that grows until the decision is this certain, as in 0.95',
    ],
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
    flag: ['--jobs <count>', 'the analyses that run at once (default: one for each core)'],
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
    flag: ['--retry', 'repeat the analyses that failed or reached a limit'],
  },
  /** Gathers the kept results, and submits the points that are neither done nor queued. */
  slurm: {
    rule: SWITCH,
    commands: ['sweep'],
    to: 'run',
    flag: ['--slurm', 'run on a Slurm cluster: gather the results that are there, and submit the rest'],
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
    flag: ['--bounds', 'show every bound on the loss, and not only the smallest'],
    forExperts: true,
  },
  vectors: {
    rule: SWITCH,
    commands: ['solve', 'analyze'],
    to: 'command',
    flag: ['--vectors', 'list every vector of the policy: a plan, with its value in each state'],
    forExperts: true,
  },
  force: {
    rule: SWITCH,
    commands: [...ANALYZING, 'convert', 'export'],
    to: 'command',
    flag: ['--force', 'replace files that exist'],
  },
} as const satisfies Record<string, Option>;
