// The two beliefs of a step, by marginals. Single variables often agree, so correlations come first.
import type { Judgement } from '../../analysis/result.ts';
import { keptMarginals, type Marginal } from '../../model/approximation.ts';
import { numberingOf, valueAt } from '../../model/flat-numbering.ts';
import { layoutVariables } from '../../model/layout.ts';
import { jointSize, type Model } from '../../model/model.ts';
import type { Policy } from '../../model/value-function.ts';
import { marginalOf } from '../../monitor/belief.ts';
import { actionText, conditionText, isFlag } from '../../present/conditions.ts';
import { marginalsBriefly } from '../../present/schemes.ts';
import { keeps } from '../../schemes/marginals.ts';
import { unlessTooLarge } from '../../support/errors.ts';
import type { Step } from './stepper.ts';

const CORRELATIONS_COMPARED = 12;
const CORRELATIONS_SHOWN = 2;
const MAX_JOINT_VALUES = 4096;
const VALUES_SHOWN = { joint: 4, alone: 6 };
/** Differences below this are rounding. */
const LEAST_GAP = 1e-9;

interface Pair {
  readonly label: string;
  readonly exact: number | null;
  readonly approximate: number;
}

export interface PairGroup {
  readonly title: string;
  readonly role: 'dropped' | 'kept' | 'alone';
  readonly rows: readonly Pair[];
  /** Possible values that are left out. */
  readonly omitted: number;
  /** Why the two beliefs differ on what the step keeps. */
  readonly note?: string;
}

function jointRows(
  model: Model,
  { agent, exact }: Step,
  variables: Marginal,
): Pick<PairGroup, 'rows' | 'omitted'> & { gap: number } {
  const numbering = numberingOf(variables.map((variable) => model.states[variable]));
  const approximate = marginalOf(model, agent.belief, variables);
  const truth = exact && unlessTooLarge(() => marginalOf(model, exact.belief, variables));
  const weight = (cell: number): number => Math.max(approximate[cell], truth?.[cell] ?? 0);
  const cells = [...approximate.keys()];
  const hasOneRow = variables.length === 1 && isFlag(model, variables[0]);
  const possible = hasOneRow ? [1] : cells.length <= 4 ? cells : cells.filter((cell) => weight(cell) > 0);
  const gapAt = (cell: number): number =>
    Math.floor(Math.abs((truth ?? approximate)[cell] - approximate[cell]) / LEAST_GAP);
  // Of one variable the likeliest values matter, and of several those on which the agents disagree.
  const shown =
    variables.length === 1
      ? possible.toSorted((a, b) => weight(b) - weight(a)).slice(0, VALUES_SHOWN.alone)
      : possible.toSorted((a, b) => gapAt(b) - gapAt(a) || weight(b) - weight(a)).slice(0, VALUES_SHOWN.joint);
  const rows = shown
    .sort((a, b) => a - b)
    .map((cell) => ({
      label: variables
        .map((variable, at) => conditionText(model.states[variable], valueAt(numbering, cell, at)))
        .join(', '),
      exact: truth && truth[cell],
      approximate: approximate[cell],
    }));
  return { rows, omitted: possible.length - shown.length, gap: cells.reduce((sum, cell) => sum + gapAt(cell), 0) };
}

function keptAt({ plans }: Policy, { agent: { stage, set, intended } }: Step): readonly Marginal[] {
  const { approximation } = plans[stage][set][intended];
  return keptMarginals(approximation);
}

/** For a marginal that the step keeps, and on which the two beliefs differ all the same. */
function whyApart(policy: Policy, step: Step, marginal: Marginal): string {
  const isApart = (at: Step): boolean => jointRows(policy.model, at, marginal).gap > 0;
  let first = step;
  while (first.previous !== null && isApart(first.previous)) first = first.previous;
  const since = `The two have differed on it since step ${first.depth + 1}`;
  if (!keeps(keptAt(policy, first), marginal))
    return `${since}, which dropped it. Keeping it now does not bring back what was lost.`;
  if (first.previous === null || first.exact!.belief.network === null)
    return `${since}, because particles are only a sample.`;
  const action = actionText(policy.model, first.previous.taken);
  const lost = policy.valueFunction.origin === 'factored' ? 'a correlation or an observation' : 'another correlation';
  return `${since}: the update after ${action} needed ${lost} that had been left out.`;
}

/** Correlations that the step drops although they matter, and that it keeps: those on which the agents differ most. */
export function correlationGroups(policy: Policy, judgement: Judgement | undefined, step: Step): PairGroup[] {
  if (judgement === undefined) return [];
  const { model } = policy;
  const kept = keptAt(policy, step);
  const dropped = (judgement.dropped[step.agent.stage] ?? []).filter((marginal) => !keeps(kept, marginal));
  const groups = (role: 'dropped' | 'kept', marginals: readonly Marginal[]): PairGroup[] =>
    marginals
      .filter((marginal) => jointSize(marginal.map((variable) => model.states[variable])) <= MAX_JOINT_VALUES)
      .slice(0, CORRELATIONS_COMPARED)
      .map((marginal) => ({
        title: `${marginalsBriefly(model, [marginal])}, ${role} at this step`,
        role,
        marginal,
        ...jointRows(model, step, marginal),
      }))
      .sort((a, b) => b.gap - a.gap)
      .filter(({ gap }, rank) => rank === 0 || (rank < CORRELATIONS_SHOWN && gap > 0))
      .map(({ marginal, gap, ...group }) => ({
        ...group,
        note: role === 'kept' && gap > 0 ? whyApart(policy, step, marginal) : undefined,
      }));
  return [...groups('dropped', dropped), ...groups('kept', kept)];
}

/** Each variable alone, up to `limit` of them. Those that the decision depends on are the last to be left out. */
export function variableGroup({ model, valueFunction }: Policy, step: Step, limit: number): PairGroup {
  const wanted = new Set([...layoutVariables(valueFunction.stages[step.agent.stage]), ...model.states.keys()]);
  const variables = [...wanted].slice(0, limit).sort((a, b) => a - b);
  const listed = variables.map((variable) => jointRows(model, step, [variable]));
  return {
    title: model.states.length === 1 ? 'The probability of each state' : 'The probabilities of each variable alone',
    role: 'alone',
    rows: listed.flatMap(({ rows }) => rows),
    omitted: listed.reduce((count, { omitted }) => count + omitted, 0),
  };
}
