import type { Policy } from '../../model/value-function.ts';
import { UsageError } from '../../support/errors.ts';
import { cSource } from './c.ts';
import { compileAgent } from './compile.ts';
import { pythonSource } from './python.ts';

export type AgentLanguage = 'c' | 'python';

export interface GenerateOptions {
  /** What every name in a C file starts with. The default is `agent`. */
  readonly prefix?: string;
}

/**
 * The policy's agent as one source file, which needs only its language's standard library. The file is yours, to use
 * under any licence. Throws FpomdpError with the reason if the agent is too large to generate.
 */
export function generateAgent(
  policy: Policy,
  language: AgentLanguage,
  { prefix = 'agent' }: GenerateOptions = {},
): string {
  if (language !== 'c' && language !== 'python') throw new UsageError("An agent's language must be 'c' or 'python'.");
  if (!policy?.plans) throw new UsageError('generateAgent() takes the policy of solve(), analyze() or parsePolicy().');
  const agent = compileAgent(policy);
  return language === 'c' ? cSource(policy.model, agent, String(prefix)) : pythonSource(policy.model, agent);
}
