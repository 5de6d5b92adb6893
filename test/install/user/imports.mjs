import { analyze, loadModel, serializePolicy } from 'fpomdp';
import { createAgent, parsePolicy } from 'fpomdp/runtime';

const { value, policy } = await analyze(await loadModel('factory.fpomdp'));
const agent = createAgent(parsePolicy(serializePolicy(policy)));
console.log(JSON.stringify({ value, action: agent.act() }));
