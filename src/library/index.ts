/**
 * Loads, solves and analyses factored POMDPs. The work runs in a worker thread.
 *
 * ```ts
 * const model = await loadModel('factory.fpomdp');
 * const { value, bounds, policy } = await analyze(model);
 * const agent = createAgent(policy!);
 * agent.act(); // 'StampP1'
 * agent.observe({});
 * ```
 *
 * @module
 */

export type { Diagnostic } from '../present/diagnostics.ts';
export type { AnalyzeJson, SimulateJson, SolveJson } from '../present/json-types.ts';
export { type AgentLanguage, generateAgent, type GenerateOptions } from '../agent/generate/generate.ts';
export { serializePolicy } from '../agent/policy-file/serialize.ts';
export { sweepCsv } from '../present/sweep-csv.ts';
export type { SweepJson, SweepRow } from '../present/sweep-types.ts';
export { analyze, simulate, solve, sweep } from './calls.ts';
export { loadModel, type Model, ModelError, parseModel } from './model.ts';
export type { AnalyzeOptions, ModelOverrides, SimulateOptions, SolveOptions, SweepOptions } from '../options/types.ts';
export * from './runtime.ts';
