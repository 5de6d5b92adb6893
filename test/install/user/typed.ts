// It is type-checked as an ES module and as CommonJS, and never run.
import { analyze, loadModel, serializePolicy } from 'fpomdp';
import { type Agent, createAgent, parsePolicy } from 'fpomdp/runtime';

export async function agentFor(path: string): Promise<Agent> {
  const model = await loadModel(path);
  const { value, policy } = await analyze(model, { timeLimit: 10 });
  value satisfies number | null;
  // @ts-expect-error The types are not `any`.
  await analyze(model, { timeLimit: 'soon' });
  // @ts-expect-error Nor are the runtime's.
  createAgent(42);
  return createAgent(parsePolicy(serializePolicy(policy!)));
}
