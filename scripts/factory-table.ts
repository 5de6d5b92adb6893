// Computes the figures of the factory in Poupart and Boutilier (2000), section 5, and prints them beside the paper's.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyze } from '../src/analysis/analyze.ts';
import type { Engine } from '../src/solve/engine.ts';
import { parseScheme, readFpomdp } from '../src/language/read.ts';
import type { Approximation } from '../src/model/approximation.ts';
import { groupNumbering, valueAt } from '../src/model/flat-numbering.ts';
import { emptyAssignment, type Model } from '../src/model/model.ts';
import type { SparseBelief } from '../src/model/sparse-belief.ts';
import { mapVectors, type Policy } from '../src/model/value-function.ts';
import { firstDecision, nextDecision } from '../src/agent/decision.ts';
import { distancesAt } from '../src/evaluate/distances.ts';
import { beliefOf } from '../src/evaluate/beliefs/belief-space.ts';
import { measureLoss } from '../src/evaluate/measure-loss.ts';
import type { Network } from '../src/monitor/inference/network.ts';
import { startBelief } from '../src/agent/monitor.ts';
import { createEngine } from '../src/node/threads/create-engine.ts';
import { numberText } from '../src/present/numbers.ts';
import { countText } from '../src/support/words.ts';
import { keptByStageText } from '../src/present/schemes.ts';
import { type Random, seededRandom } from '../src/support/random.ts';
import { ROOT } from './project.ts';

const DRAWS = 20_000;
/** The paper measures distances with this many stages to go, when every part has been stamped. */
const STAMPED = 3;

export interface Row {
  readonly figure: string;
  readonly computed: string;
  readonly paper: string;
}

export function factoryTable(engine: Engine, draws = DRAWS): Row[] {
  const problem = readFpomdp(readFileSync(join(ROOT, 'examples', 'factory.fpomdp'), 'utf8')).problem!;
  const { model } = problem;
  const analysis = analyze({ ...problem, schemes: [] }, {}, engine);
  const [{ valueFunction, value }, found] = [analysis.solution!, analysis.found!];
  const schemeOf = (text: string): Approximation => parseScheme(text, problem).approximation;
  const everything: Approximation = { kind: 'projection', marginals: [[...model.states.keys()]] };
  const projecting = (scheme: string, stagesToGo: number): Policy => {
    const approximation = schemeOf(scheme);
    const plans = mapVectors(valueFunction, (_, stage) => ({
      approximation: stage < stagesToGo ? approximation : everything,
      switchSet: null,
    }));
    return { model, valueFunction, plans };
  };
  const stamped = beliefWhenStamped(projecting('{}', 0));
  const lossOf = (policy: Policy): string => measureLoss(policy, {}, engine).loss.toFixed(1);
  const keeping = (scheme: string, paper: string): Row => {
    const { l1, l2, kl } = distancesAt(stamped, schemeOf(scheme));
    const computed = `L1 ${l1.toFixed(4)}, L2 ${l2.toFixed(4)}, KL ${kl.toFixed(4)}, loss ${lossOf(projecting(scheme, STAMPED))}`;
    return { figure: `Keeping only ${scheme} from ${STAMPED} stages to go`, computed, paper };
  };
  const priors = (kind: string, draw: (random: Random) => SparseBelief, paper = '-'): Row => ({
    figure: `Keeping only {F1, F2}, priors from ${kind}`,
    computed: wrongDecisions(projecting('{F1, F2}', model.horizon!), draw, draws, engine),
    paper,
  });

  return [
    { figure: 'Optimal value', computed: numberText(value!), paper: '-' },
    {
      figure: `Search with ${problem.budget.constraints} constraints`,
      computed: `${keptByStageText(model, found)}; U = ${numberText(found.totals.u)}, E = ${numberText(found.totals.e!)}`,
      paper: '{F3, F4} with 1 to 3 stages to go, {FM, F3} with 4; no loss',
    },
    keeping('{F1, F2}', 'L1 0.7704, L2 0.3092, KL 0.4325, loss 1.0'),
    keeping('{F3, F4}', 'L1 0.9451, L2 0.3442, KL 0.5599, loss 0.0'),
    {
      figure: 'Keeping only {F3, F4} from the start',
      computed: `loss ${lossOf(projecting('{F3, F4}', model.horizon!))}`,
      paper: '-',
    },
    priors(
      '32 uniform numbers, normalised',
      (random) => weighted(model, random),
      'wrong in 52.0 % of 1,000 draws, then losing 0.6858 (how they were drawn is not said)',
    ),
    priors('a uniform P(FM)', (random) => faultyMachine(random())),
    priors('a flat Dirichlet', (random) => weighted(model, () => -Math.log(1 - random()))),
  ];
}

function beliefWhenStamped(policy: Policy): Network {
  const nothing = emptyAssignment(policy.model);
  let decision = firstDecision(policy, startBelief(policy.model, { kind: 'exact' }, { visible: nothing }));
  while (decision.stagesToGo !== STAMPED) decision = nextDecision(policy, decision, nothing);
  return decision.belief.network!;
}

function weighted(model: Model, weight: () => number): SparseBelief {
  const numbering = groupNumbering(model, 'hidden');
  const states = Array.from({ length: numbering.count }, (_, state) =>
    numbering.variables.map((variable) => valueAt(numbering, state, variable)),
  );
  return beliefOf(numbering.variables, states, states.map(weight));
}

function faultyMachine(probability: number): SparseBelief {
  return { variables: [0], states: [[0], [1]], probabilities: [1 - probability, probability] };
}

function wrongDecisions(policy: Policy, draw: (random: Random) => SparseBelief, draws: number, engine: Engine): string {
  const random = seededRandom(0);
  const losses = Array.from(
    { length: draws },
    () => measureLoss(policy, { initial: draw(random) }, engine).loss,
  ).filter((loss) => loss > 0);
  const mean = losses.reduce((sum, loss) => sum + loss, 0) / losses.length;
  return `wrong in ${((100 * losses.length) / draws).toFixed(1)} % of ${countText(draws)} draws, then losing ${mean.toFixed(3)}`;
}

if (import.meta.main) {
  for (const { figure, computed, paper } of factoryTable(await createEngine())) {
    console.log(`${figure}\n  computed  ${computed}${paper === '-' ? '' : `\n  paper     ${paper}`}`);
  }
}
