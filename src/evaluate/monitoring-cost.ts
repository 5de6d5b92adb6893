import { isFactored } from '../agent/epoch.ts';
import { factoredScheme } from '../agent/one-scheme.ts';
import type { Marginal } from '../model/approximation.ts';
import { hiddenVariables, type Model, valueCount } from '../model/model.ts';
import type { Policy } from '../model/value-function.ts';
import { maximum } from '../model/vector-math.ts';
import { approximatorOf } from '../monitor/approximations/approximator-of.ts';
import type { Approximator } from '../monitor/approximations/approximator.ts';
import { addSeenStep } from '../monitor/inference/action-network.ts';
import { eliminationFor } from '../monitor/inference/circuit.ts';
import { cliqueOf } from '../monitor/inference/elimination.ts';
import { cellCount } from '../monitor/inference/factor.ts';
import { independentParts } from '../monitor/inference/parts.ts';
import { Structure } from '../monitor/inference/structure.ts';
import { updateOperations } from '../monitor/local/local-belief.ts';
import { restrictedTo, withLoneVariables } from '../schemes/marginals.ts';
import { storedNumbers } from '../schemes/stored-numbers.ts';
import { lookUpOrMake } from '../support/memo.ts';
import type { MonitoringCost } from './measurements.ts';
// What a policy's monitor costs: the numbers that it stores, and the largest table that an update works on.

/** Updates times state variables. Past it, only the updates between the largest schemes are examined. */
const MAX_EXAMINED = 12_000;
const MIN_UPDATES = 12;

type Clique = Pick<MonitoringCost, 'cliqueVariables' | 'cliqueSize'>;

interface Update {
  readonly before: Approximator;
  /** Null where the belief is only read. */
  readonly action: number | null;
  readonly after: Approximator;
}

export function monitoringCost(policy: Policy): MonitoringCost {
  const { model } = policy;
  if (isFactored(policy)) return factoredCost(model, factoredScheme(policy));
  const approximators = policy.plans.map((sets) =>
    sets.map((plans) => plans.map((plan) => approximatorOf(model, plan.approximation))),
  );
  const distinct = [...new Set(approximators.flat(2))];
  const updates = [
    ...updatesOf(policy, approximators),
    ...distinct.map((approximator) => ({ before: approximator, action: null, after: approximator })),
  ];
  const examined = updates
    .sort((a, b) => b.before.stored + b.after.stored - a.before.stored - a.after.stored)
    .slice(0, Math.max(MIN_UPDATES, MAX_EXAMINED / model.states.length));
  const largest = largestOf(examined.flatMap((update) => cliquesOf(model, update)));
  return { numbers: maximum(distinct.map(({ stored }) => stored)), ...largest };
}

/** A factored agent's update is a compiled program, so its cliques are the tables that it keeps. */
function factoredCost(model: Model, scheme: readonly Marginal[]): MonitoringCost {
  const hidden = hiddenVariables(model);
  const marginals = restrictedTo(scheme, hidden);
  const tables = withLoneVariables(marginals, hidden).map((marginal) => ({
    cliqueVariables: marginal.length,
    cliqueSize: valueCount(model, marginal),
  }));
  const operations = updateOperations(model, marginals);
  return { numbers: storedNumbers(model, marginals), ...largestOf(tables), operations };
}

function largestOf(cliques: readonly Clique[]): Clique {
  let largest = { cliqueVariables: 0, cliqueSize: 1 };
  for (const clique of cliques) {
    if ((clique.cliqueSize - largest.cliqueSize || clique.cliqueVariables - largest.cliqueVariables) > 0)
      largest = clique;
  }
  return largest;
}

/** Each way in which one decision can follow another, once. */
function updatesOf({ valueFunction: { stages }, plans }: Policy, approximators: readonly Approximator[][][]): Update[] {
  const following = new Map<Approximator, Map<number, Set<Approximator>>>();
  stages.forEach(({ stagesToGo, sets }, stage) => {
    if (stagesToGo === 1) return;
    const next = approximators[stagesToGo === null ? stage : stage - 1];
    const anyNext = [...new Set(next.flat())];
    sets.forEach(({ vectors }, set) => {
      const executed = new Map<Approximator, Set<number>>();
      plans[stage][set].forEach(({ switchSet }, intended) => {
        const known = lookUpOrMake(executed, approximators[stage][set][intended], () => new Set<number>());
        if (known.size < vectors.length) for (const vector of switchSet ?? vectors.keys()) known.add(vector);
      });
      for (const [before, indices] of executed) {
        for (const { action, successors } of [...indices].map((index) => vectors[index])) {
          const byAction = lookUpOrMake(following, before, () => new Map<number, Set<Approximator>>());
          const afters = lookUpOrMake(byAction, action, () => new Set<Approximator>());
          if (successors !== null && next.length === 1)
            for (const successor of successors) afters.add(next[0][successor]);
          else if (stagesToGo !== null || afters.size < anyNext.length)
            for (const approximator of anyNext) afters.add(approximator);
        }
      }
    });
  });
  return [...following].flatMap(([before, byAction]) =>
    [...byAction].flatMap(([action, afters]) => [...afters].map((after) => ({ before, action, after }))),
  );
}

function cliquesOf(model: Model, { before, action, after }: Update): Clique[] {
  const structure = new Structure(model);
  before.addBelief(structure);
  if (action !== null) addSeenStep(structure, model.actions[action]);
  const queries = after.ask(structure);
  const { sizes } = structure;
  return independentParts(structure, queries).flatMap((part) => {
    const factors = part.factors.map((factor) => structure.factors[factor]);
    const { operands, contractions } = eliminationFor(
      factors,
      sizes,
      part.queries.map((query) => queries[query]),
    );
    return contractions.map(({ left, right }) => {
      const clique = cliqueOf(operands[left], operands[right]).filter((node) => sizes[node] > 1);
      return { cliqueVariables: clique.length, cliqueSize: cellCount(clique, sizes) };
    });
  });
}
