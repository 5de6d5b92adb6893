// A search for a belief that shows why an approximation loses: one that is easy to say in words, and at which the
// approximation really changes the decision.

import type { SparseBelief } from '../../model/sparse-belief.ts';
import type { Policy } from '../../model/value-function.ts';
import { dot } from '../../model/vector-math.ts';
import { checkDeadline, type Deadline } from '../../support/deadline.ts';
import { type Random, seededRandom } from '../../support/random.ts';
import { bestAt, tieTolerance } from '../agent/choice.ts';
import { decide, intend } from '../agent/decision.ts';
import { setAt } from '../agent/moment.ts';
import { workspaceOf } from '../inference/workspace.ts';
import type { SwitchExample } from '../measurements.ts';
import { PROJECTED, startBelief } from '../monitors/monitor.ts';
import { assignmentAt, beliefOf, randomBelief, relevantVariables } from './belief-space.ts';
import { effortOf, NODE_WORK, untilOutOfTime } from './effort.ts';

const SEARCH_WORK = 1e8;
/** Random beliefs to try in any case, and to try while none has changed the action. */
const MIN_TRIALS = 150;
const MAX_TRIALS = 4000;
/** Probabilities are rounded to multiples of one over these, the roundest first. */
const DENOMINATORS = [2, 4, 5, 10, 20, 100, 1000, 10_000];
const SIMPLIFIED = 6;
/** Of a long belief, only so many states are dropped one by one. */
const MAX_DROPS = 24;

export type Witness = Pick<SwitchExample, 'stage' | 'set' | 'belief'>;

/** Null if no real switch was found, which does not prove that there is none. */
export function findSwitchExample(
  policy: Policy,
  witnesses: readonly Witness[],
  { seed = 0 }: { readonly seed?: number },
  deadline: Deadline,
): SwitchExample | null {
  const effort = effortOf(policy.model, SEARCH_WORK, deadline);
  const sources = randomWitnesses(policy, seededRandom(seed));
  const byMerit = (a: SwitchExample, b: SwitchExample): number => compareExamples(policy, a, b);
  const found: SwitchExample[] = [];
  let settled = false;
  const tryAt = (witness: Witness): void => {
    checkDeadline(deadline);
    const example = exampleAt(policy, witness);
    if (example !== null) found.push(example);
    settled ||= example !== null && changesAction(policy, example);
  };
  untilOutOfTime(() => {
    for (const witness of witnesses) if (effort.spent() < SEARCH_WORK / 2) tryAt(witness);
    for (
      let trial = 0;
      sources.length > 0 && trial < (settled ? MIN_TRIALS : MAX_TRIALS) && !effort.isUsedUp();
      trial++
    ) {
      tryAt(sources[trial % sources.length]());
    }
    for (const example of found.sort(byMerit).slice(0, SIMPLIFIED)) found.push(simplified(policy, example, deadline));
  });
  return found.sort(byMerit)[0] ?? null;
}

/** A source of beliefs for each set in which a switch is not ruled out. */
function randomWitnesses({ model, valueFunction, plans }: Policy, random: Random): (() => Witness)[] {
  return valueFunction.stages.flatMap((vectors, stage) =>
    vectors.sets.flatMap((own, set) => {
      if (own.vectors.length < 2 || plans[stage][set].every(({ switchSet }) => switchSet?.length === 1)) return [];
      const space = { model, stage: vectors, variables: relevantVariables(model, [own]), random };
      return () => {
        const belief = randomBelief(space, set);
        return { stage, set, belief: random() < 1 / 2 ? belief : rounded(belief, belief.states.length > 2 ? 10 : 2) };
      };
    }),
  );
}

function exampleAt(policy: Policy, { stage, set, belief }: Witness): SwitchExample | null {
  const { model } = policy;
  workspaceOf(model).work += NODE_WORK;
  const vectors = setAt(policy, { stage, set });
  const visible = assignmentAt(model, belief.variables, belief.states[0]);
  const start = startBelief(model, PROJECTED, { visible, initial: belief });
  const blocks = start.distribution(vectors.partition, vectors.blockCount);
  const best = bestAt(model, vectors, blocks);
  const { stagesToGo } = policy.valueFunction.stages[stage];
  const { intended, executed } = decide(policy, intend(policy, { stagesToGo, stage, set }, start, best.vector));
  const loss = best.value - dot(vectors.vectors[executed].values, blocks);
  return loss > tieTolerance(vectors) ? { stage, set, belief, intended, executed, loss } : null;
}

function changesAction(policy: Policy, example: SwitchExample): boolean {
  const { vectors } = setAt(policy, example);
  return vectors[example.intended].action !== vectors[example.executed].action;
}

/** The better example first: another action, then fewer states, rounder numbers, fewer variables, a larger loss. */
function compareExamples(policy: Policy, a: SwitchExample, b: SwitchExample): number {
  return (
    Number(changesAction(policy, b)) - Number(changesAction(policy, a)) ||
    a.belief.states.length - b.belief.states.length ||
    roughness(a.belief) - roughness(b.belief) ||
    a.belief.variables.length - b.belief.variables.length ||
    b.loss - a.loss
  );
}

function roughness({ probabilities }: SparseBelief): number {
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-9;
  const rank = DENOMINATORS.findIndex((parts) => probabilities.every((probability) => isWhole(probability * parts)));
  return rank < 0 ? DENOMINATORS.length : rank;
}

/** Rounds the running total, so that the parts add up. */
function rounded({ variables, states, probabilities }: SparseBelief, parts: number): SparseBelief {
  let total = 0;
  const counts = probabilities.map(
    (probability) => -Math.round(total * parts) + Math.round((total += probability) * parts),
  );
  return beliefOf(variables, states, counts);
}

function simplified(policy: Policy, example: SwitchExample, deadline: Deadline): SwitchExample {
  for (const belief of simplerBeliefs(example.belief)) {
    checkDeadline(deadline);
    const simpler = exampleAt(policy, { ...example, belief });
    if (simpler !== null && compareExamples(policy, simpler, example) < 0) return simplified(policy, simpler, deadline);
  }
  return example;
}

function simplerBeliefs(belief: SparseBelief): SparseBelief[] {
  const { variables, states, probabilities } = belief;
  const lightest = [...states.keys()].sort((a, b) => probabilities[a] - probabilities[b]).slice(0, MAX_DROPS);
  const shorter =
    states.length < 2 ? [] : lightest.map((dropped) => beliefOf(variables, states, probabilities.with(dropped, 0)));
  const rounder = DENOMINATORS.map((parts) => rounded(belief, parts));
  return [...shorter, ...rounder].filter(
    (other) => other.states.length < states.length || roughness(other) < roughness(belief),
  );
}
