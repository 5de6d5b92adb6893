// Exact value iteration (Sondik 1971). The number of vectors can grow exponentially from one stage to the next, and so
// can the number of blocks in a model without structure. A limit ends the run with the stages that were finished.

import type { Model } from '../../model/model.ts';
import type { Engine } from '../engine.ts';
import { requireFiniteValue } from '../solver.ts';
import { iterateStages } from './finite-horizon.ts';
import { iterateToResidual } from './infinite-horizon.ts';
import { regressorFor } from './regress/regress.ts';
import { type ExactOptions, type ExactSolution, maxBytesOf } from './run.ts';

export function solveExact(model: Model, options: ExactOptions, engine: Engine): ExactSolution {
  requireFiniteValue(model);
  const maxBytes = maxBytesOf(options);
  const regress = regressorFor(model, { representation: options.representation, maxBytes, deadline: engine.deadline });
  const run = { model, options, engine, regress, maxBytes };
  return model.horizon === null ? iterateToResidual(run) : iterateStages(run, model.horizon);
}
