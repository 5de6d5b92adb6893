// The searches for what is safe from any start: a scheme for each vector, and a density tree.

import type { VectorBound } from '../../bounds/vector-bound.ts';
import type { Marginal } from '../../model/approximation.ts';
import type { PerVector } from '../../model/value-function.ts';
import { adviceFromStart } from '../../search/start/advice.ts';
import { searchByAlternatives } from '../../search/worst-case/e-search.ts';
import { type SearchCheckpoint, type SearchOptions, searchSchemes } from '../../search/worst-case/search.ts';
import { searchTree } from '../../search/worst-case/tree-search.ts';
import type { SchemeLimits } from '../../schemes/lattice.ts';
import type { Engine } from '../../solve/engine.ts';
import { dynamicsOf } from '../../solve/exact/dynamics-of.ts';
import { isExpired, shareOf, withinTime } from '../../support/deadline.ts';
import { judgementOf, tighterVectors, unionOf } from '../judgement.ts';
import { askedObjective, canProject, leavesOf } from '../question.ts';
import type { Judgement } from '../result.ts';
import type { Findings, SolvedQuestion } from '../solved-question.ts';
import { type Part, type Step, watched } from '../step.ts';
import { searchWork } from './advice.ts';

/** On vectors that are not exact, what the model's start needs matters far more than each vector's own scheme. */
const BASE_SCHEMES_SHARE = 0.85;
/** The search by E starts from one by U. */
const SEARCH_BY_U_SHARE = 0.5;

/** The search's scheme for each vector, within some limits. */
export function searchedVectors(
  solved: SolvedQuestion,
  limits: SchemeLimits,
  engine: Engine,
  progress: Pick<SearchOptions, 'onRound' | 'checkpoint' | 'onCheckpoint'> = {},
): PerVector<VectorBound> {
  const { subject, options } = solved;
  const { model, valueFunction } = subject;
  const { deadline } = engine;
  const bases = progress.checkpoint?.bases ?? baseSchemes(solved, limits, engine);
  const search = { limits, bases, guide: options.guide ?? 'bound', untilLossy: isOnTrial(solved), ...progress };
  if (options.bound !== 'e' || valueFunction.origin !== 'exact') return searchSchemes(subject, search, engine);
  const byU = searchSchemes(subject, search, { ...engine, deadline: shareOf(deadline, SEARCH_BY_U_SHARE) });
  const dynamics = withinTime(deadline, () => dynamicsOf(model, valueFunction, options, deadline));
  return dynamics === null ? byU : searchByAlternatives(subject, dynamics, byU, search, engine);
}

function baseSchemes(solved: SolvedQuestion, limits: SchemeLimits, engine: Engine): (readonly Marginal[])[] {
  const { subject, solution, options } = solved;
  if (subject.valueFunction.origin === 'exact' || solution.value === null) return [];
  const deadline = shareOf(engine.deadline, BASE_SCHEMES_SHARE);
  const search = { limits, seed: options.seed ?? 0, work: searchWork(solved, deadline) };
  const { best } = adviceFromStart(subject, search, { ...engine, deadline });
  return subject.valueFunction.stages.map(() => best);
}

/** Without the first stages there is no start to serve. A factored agent has no scheme for each vector. */
function mayServeWorstCase(solved: SolvedQuestion): boolean {
  const { valueFunction, value } = solved.solution;
  if (valueFunction.origin === 'factored') return false;
  return (
    value === null ||
    (askedObjective(solved) ?? (valueFunction.origin === 'exact' ? 'worstCase' : 'start')) === 'worstCase'
  );
}

/** Where nothing asks for the worst case, its schemes stand only if they prove U = 0. */
function isOnTrial(solved: SolvedQuestion): boolean {
  return askedObjective(solved) === null && solved.solution.value !== null;
}

interface Searched {
  readonly found: Judgement;
  readonly union: readonly Marginal[];
}

export function searchPart(
  solved: SolvedQuestion,
  limits: SchemeLimits,
  phase: string,
  show: (searched: Searched, findings: Findings) => Partial<Findings>,
): Part<Searched> {
  const { bound, guide } = solved.options;
  return {
    phase,
    key: ['worst-case search', limits, bound ?? 'u', guide, isOnTrial(solved)],
    run(turn) {
      const { earlier, engine } = turn;
      const judged = (vectors: PerVector<VectorBound>): Searched => {
        if (vectors === earlier?.found.vectors) return earlier;
        const found = judgementOf(solved, 'search', null, vectors);
        return { found, union: unionOf(found) };
      };
      const onRound = earlier ? undefined : (sofar: PerVector<VectorBound>) => turn.publish(judged(sofar));
      const checkpoint = turn.checkpoint as SearchCheckpoint | undefined;
      // Base schemes that had no time would stay for good.
      const onCheckpoint = isExpired(engine.deadline) ? undefined : turn.saveCheckpoint;
      const vectors = searchedVectors(watched(solved, turn), limits, engine, { onRound, checkpoint, onCheckpoint });
      // B says nothing of which schemes are better for E.
      const isFullSearchByE = bound === 'e' && !isExpired(engine.deadline);
      return judged(isFullSearchByE ? vectors : tighterVectors(earlier?.found.vectors, vectors));
    },
    show,
  };
}

export const worstCaseSearch: Step = {
  name: 'the search for schemes',
  isEssential: true,
  feedsLaterSteps: true,
  // It is anytime, and gains little after its first rounds.
  secondsWithoutLimit: 30,
  parts(solved) {
    if (!mayServeWorstCase(solved)) return [];
    const show = (searched: Searched): Partial<Findings> => ({
      ...searched,
      objective: 'worstCase',
      worstCase: { found: searched.found, stands: !isOnTrial(solved) || searched.found.lossless },
    });
    return [searchPart(solved, solved.limits, 'searching for schemes', show)];
  },
  conclude: (solved) => ({ notes: [...solved.findings.notes, ...futilityNotes(solved)] }),
};

function futilityNotes({ problem, limits }: SolvedQuestion): string[] {
  const variables = problem.model.states.length;
  if (!canProject(problem)) {
    return [
      `${variables === 1 ? 'With a single variable' : 'With fewer than two hidden variables'} there is nothing to ` +
        'project: every scheme keeps the whole belief. Simulating can still measure what a particle filter loses.',
    ];
  }
  if (limits.constraints >= variables) return [];
  return [
    `The ${variables} variables alone take ${variables} constraints, so a budget of ${limits.constraints} keeps no correlation.`,
  ];
}

export const densityTree: Step = {
  name: 'the search for a density tree',
  isEssential: true,
  parts: (solved): Part<Judgement>[] => [
    {
      phase: 'searching for a density tree',
      key: ['density tree', leavesOf(solved)],
      run(turn) {
        const { tree, vectors } = searchTree(watched(solved, turn).subject, leavesOf(solved)!, turn.engine);
        const judgement = judgementOf(solved, 'tree', tree, vectors);
        return judgement.totals.u < (turn.earlier?.totals.u ?? Infinity) ? judgement : undefined;
      },
      show: (tree) => ({ tree }),
    },
  ],
};
