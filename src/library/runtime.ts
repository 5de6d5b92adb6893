/**
 * Runs an exported policy. This entry point holds no parser and no solver, and uses no Node API.
 *
 * ```ts
 * const agent = createAgent(parsePolicy(text));
 * agent.act(); // 'Listen'
 * agent.observe({ Growl: 'left' });
 * ```
 *
 * @module
 */

export type { Policy } from '../model/value-function.ts';
export { type Agent, type AgentOptions, createAgent } from '../agent/agent.ts';
export type { NamedValues } from '../agent/named-values.ts';
export type { MonitorOptions } from '../agent/monitor.ts';
export { ImpossibleObservationError } from '../monitor/percept.ts';
export { PolicyFileError } from '../agent/policy-file/format.ts';
export { parsePolicy } from '../agent/policy-file/parse.ts';
export { FpomdpError } from '../support/errors.ts';
