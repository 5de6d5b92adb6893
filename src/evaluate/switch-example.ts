// A search for a belief that shows why an approximation loses: one that is easy to say in words, and at which the
// approximation really changes the decision.

import { bestAt } from '../agent/choice.ts';
import { decide, intend } from '../agent/decision.ts';
import { setAt } from '../agent/epoch.ts';
import { PROJECTED, startBelief } from '../agent/monitor.ts';
import type { StageWitness } from '../bounds/evidence.ts';
import { tieTolerance } from '../model/precision.ts';
import type { SparseBelief } from '../model/sparse-belief.ts';
import type { Policy } from '../model/value-function.ts';
import { dot } from '../model/vector-math.ts';
import { workspaceOf } from '../monitor/inference/workspace.ts';
import { checkDeadline, type Deadline } from '../support/deadline.ts';
import { untilOutOfTime } from '../support/errors.ts';
import { type Random, seededRandom } from '../support/random.ts';
import { assignmentAt, decidingVariables, randomBelief } from './beliefs/belief-space.ts';
import { compareSimplicity, roundedBelief, simplest } from './beliefs/simple-beliefs.ts';
import { effortOf, NODE_WORK } from './effort.ts';
import type { SwitchExample } from './measurements.ts';

const SEARCH_WORK = 1e8;
/** Random beliefs to try in any case, and to try while none has changed the action. */
const MIN_TRIALS = 150;
const MAX_TRIALS = 4000;
/** How many of the best examples are simplified, and the work that each may take. */
const SIMPLIFIED = 6;
const SIMPLIFYING_WORK = 1e7;

/** Null if no real switch was found, which does not prove that there is none. */
export function findSwitchExample(
  policy: Policy,
  witnesses: readonly StageWitness[],
  { seed = 0 }: { readonly seed?: number },
  deadline: Deadline,
): SwitchExample | null {
  const effort = effortOf(policy.model, SEARCH_WORK, deadline);
  const sources = randomWitnesses(policy, seededRandom(seed));
  const byMerit = (a: SwitchExample, b: SwitchExample): number => compareExamples(policy, a, b);
  const found: SwitchExample[] = [];
  let settled = false;
  const tryAt = (witness: StageWitness): void => {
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
function randomWitnesses({ model, valueFunction, plans }: Policy, random: Random): (() => StageWitness)[] {
  return valueFunction.stages.flatMap((vectors, stage) =>
    vectors.sets.flatMap((own, set) => {
      if (own.vectors.length < 2 || plans[stage][set].every(({ switchSet }) => switchSet?.length === 1)) return [];
      const space = { model, stage: vectors, variables: decidingVariables(model, [own]), random };
      return () => {
        const belief = randomBelief(space, set);
        return {
          stage,
          set,
          belief: random() < 1 / 2 ? belief : roundedBelief(belief, belief.states.length > 2 ? 10 : 2),
        };
      };
    }),
  );
}

function exampleAt(policy: Policy, { stage, set, belief }: StageWitness): SwitchExample | null {
  const { model } = policy;
  workspaceOf(model).work += NODE_WORK;
  const vectors = setAt(policy, { stage, set });
  const visible = assignmentAt(model, belief.variables, belief.states[0]);
  const start = startBelief(model, PROJECTED, { visible, initial: belief });
  const blocks = start.byColumn(vectors);
  const best = bestAt(model, vectors, blocks);
  const { stagesToGo } = policy.valueFunction.stages[stage];
  const { intended, executed } = decide(policy, intend(policy, { stagesToGo, stage, set }, start, best.vector));
  const loss = best.value - dot(vectors.vectors[executed].values, blocks);
  return loss > tieTolerance(model, vectors) ? { stage, set, belief, intended, executed, loss } : null;
}

function changesAction(policy: Policy, example: SwitchExample): boolean {
  const { vectors } = setAt(policy, example);
  return vectors[example.intended].action !== vectors[example.executed].action;
}

/** The better example first: another action, then a simpler belief, then a larger loss. */
function compareExamples(policy: Policy, a: SwitchExample, b: SwitchExample): number {
  const byAction = Number(changesAction(policy, b)) - Number(changesAction(policy, a));
  return byAction || compareSimplicity(a.belief, b.belief) || b.loss - a.loss;
}

function simplified(policy: Policy, example: SwitchExample, deadline: Deadline): SwitchExample {
  const effort = effortOf(policy.model, SIMPLIFYING_WORK, deadline);
  const attempt = (belief: SparseBelief): SwitchExample | null => {
    checkDeadline(deadline);
    const simpler = exampleAt(policy, { ...example, belief });
    return simpler !== null && compareExamples(policy, simpler, example) < 0 ? simpler : null;
  };
  return simplest(example, attempt, () => !effort.isUsedUp());
}
