import { policyWithScheme } from '../../src/agent/one-scheme.ts';
import { learningTask } from '../../src/solve/factored/round.ts';
import { setupFor } from '../../src/solve/factored/training-scheme.ts';
import { valueFunctionOf } from '../../src/solve/factored/vectors.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { engine } from './analysed.ts';

/** What the factored solver learns in a fixed number of steps, so that nothing depends on the machine's speed. */
export function learntPolicy(model, steps) {
  const setup = setupFor(model, NO_DEADLINE);
  const valueFunction = valueFunctionOf(setup, learningTask.run({ setup, seed: 1, steps }, 0, engine).policy);
  return policyWithScheme({ model, valueFunction }, valueFunction.scheme);
}
