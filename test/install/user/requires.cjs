const { loadModel, serializePolicy, solve } = require('fpomdp');
const { createAgent, parsePolicy } = require('fpomdp/runtime');

loadModel('factory.fpomdp')
  .then(solve)
  .then(({ value, policy }) => {
    const agent = createAgent(parsePolicy(serializePolicy(policy)));
    console.log(JSON.stringify({ value, action: agent.act() }));
  });
