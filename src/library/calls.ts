import { policyOf } from '../analysis/policy.ts';
import type { Policy } from '../model/value-function.ts';
import type { AnalyzeJson, SimulateJson, SolveJson } from '../present/json-types.ts';
import { analyzeJson, simulateJson, solveJson } from '../present/json.ts';
import { type Model, problemOf } from './model.ts';
import type { AnalyzeOptions, SimulateOptions, SolveOptions } from './options.ts';
import { goalOf, run } from './run.ts';

interface WithPolicy {
  /** For `createAgent` and `serializePolicy`; its fields are not for use. Null if a limit left stages unsolved. */
  readonly policy: Policy | null;
}

/** The value function. Its policy drops no correlation. */
export async function solve(model: Model, options: SolveOptions = {}): Promise<SolveJson & WithPolicy> {
  const problem = problemOf(model);
  const analysis = await run(problem, 'solve', options);
  return withPolicy(solveJson(problem, analysis, false), policyOf(problem.model, analysis));
}

/** Solves, finds a scheme for each vector, judges the declared schemes and checks the requirements. */
export async function analyze(model: Model, options: AnalyzeOptions = {}): Promise<AnalyzeJson & WithPolicy> {
  const problem = problemOf(model);
  const analysis = await run(problem, goalOf(options), options);
  return withPolicy(analyzeJson(problem, analysis), policyOf(problem.model, analysis));
}

/** What an approximate agent loses against the exact one. */
export async function simulate(model: Model, options: SimulateOptions = {}): Promise<SimulateJson> {
  const problem = problemOf(model);
  return simulateJson(problem, await run(problem, 'simulate', options), options.monitor?.kind ?? 'projected');
}

/** Not enumerable, so that printing a result does not print every table of the model. */
function withPolicy<Result>(result: Result, policy: Policy | null): Result & WithPolicy {
  return Object.defineProperty(result, 'policy', { value: policy }) as Result & WithPolicy;
}
