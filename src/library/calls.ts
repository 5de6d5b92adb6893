import { policyOf } from '../analysis/policy.ts';
import type { Analysis } from '../analysis/result.ts';
import type { Problem } from '../model/problem.ts';
import type { Policy } from '../model/value-function.ts';
import { callOptionsIn, checkOptions, ignoredOptionNotes, overridesIn } from '../options/given.ts';
import { monitorIn, unusedByMonitor } from '../options/monitor.ts';
import type { AnalyzeOptions, CallOptions, SimulateOptions, SolveOptions, SweepOptions } from '../options/types.ts';
import type { AnalyzeJson, SimulateJson, SolveJson } from '../present/json-types.ts';
import { analyzeJson, simulateJson, solveJson } from '../present/json.ts';
import type { SweepJson } from '../present/sweep-types.ts';
import { tallyText } from '../present/sweep.ts';
import { type Model, problemOf, sourceOf } from './model.ts';
import { goalOf, run } from './run.ts';

interface WithPolicy {
  /** For `createAgent` and `serializePolicy`; its fields are not for use. Null if a limit left stages unsolved. */
  readonly policy: Policy | null;
}

/** The value function. Its policy drops no correlation. */
export async function solve(model: Model, options: SolveOptions = {}): Promise<SolveJson & WithPolicy> {
  const { problem, analysis } = await call('solve', model, options);
  return withPolicy(solveJson(problem, analysis, false), policyOf(problem.model, analysis));
}

/** Solves, finds a scheme for each vector, judges the declared schemes and checks the requirements. */
export async function analyze(model: Model, options: AnalyzeOptions = {}): Promise<AnalyzeJson & WithPolicy> {
  const { problem, analysis } = await call('analyze', model, options);
  return withPolicy(analyzeJson(problem, analysis), policyOf(problem.model, analysis));
}

/** What an approximate agent loses against the exact one. */
export async function simulate(model: Model, options: SimulateOptions = {}): Promise<SimulateJson> {
  const { problem, analysis } = await call('simulate', model, options);
  return simulateJson(problem, analysis, monitorIn(options).kind);
}

/** One analysis for each combination of the values in `vary`, in each model. A path may stand for a model. */
export async function sweep(
  models: Model | string | readonly (Model | string)[],
  given: SweepOptions = {},
): Promise<SweepJson> {
  checkOptions(given);
  const options = callOptionsIn('sweep', given);
  const { runSweep } = await import('./sweep.ts');
  const result = await runSweep([models].flat(), options, (soFar) => options.onProgress?.(tallyText(soFar)));
  return { ...result, notes: [...ignoredOptionNotes('sweep', given, options), ...result.notes] };
}

/** Runs the job of a call. Its notes open with the options that had no effect. */
async function call(
  name: 'solve' | 'analyze' | 'simulate',
  model: Model,
  given: CallOptions,
): Promise<{ problem: Problem; analysis: Analysis }> {
  const source = sourceOf(model);
  checkOptions(given);
  const options: CallOptions = callOptionsIn(name, given);
  const problem = await problemOf(source, overridesIn(options));
  const analysis = await run(problem, name === 'analyze' ? goalOf(options) : name, options);
  const notes = [
    // One object may serve as the options of both.
    ...ignoredOptionNotes('loadModel', source.options, { ...overridesIn(source.options), ...given }),
    ...ignoredOptionNotes(name, given, options),
    ...unusedByMonitor(options).map((unused) => `The ${monitorIn(options).kind} monitor uses no option ${unused}.`),
    ...analysis.notes,
  ];
  return { problem, analysis: { ...analysis, notes } };
}

/** Not enumerable, so that printing a result does not print every table of the model. */
function withPolicy<Result>(result: Result, policy: Policy | null): Result & WithPolicy {
  return Object.defineProperty(result, 'policy', { value: policy }) as Result & WithPolicy;
}
