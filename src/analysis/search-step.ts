import type { VectorBound } from '../bounds/vector-bound.ts';
import type { Engine } from '../solve/engine.ts';
import type { Marginal } from '../model/approximation.ts';
import type { PerVector } from '../model/value-function.ts';
import { visitedSchemes } from '../search/distance/visited-schemes.ts';
import { practicalCover } from '../schemes/junction-tree.ts';
import { correlations } from '../schemes/marginals.ts';
import { searchByAlternatives } from '../search/worst-case/e-search.ts';
import type { SearchLimits } from '../search/worst-case/vector-search.ts';
import { searchSchemes } from '../search/worst-case/search.ts';
import { searchTree } from '../search/worst-case/tree-search.ts';
import { shareOf } from '../support/deadline.ts';
import { judgementOf, judgeScheme } from './judgement.ts';
import type { Judgement } from './result.ts';
import { canProject, type Study } from './study.ts';

/** Without a time limit. The search is anytime, and gains little after its first rounds. */
const SEARCH_SECONDS = 30;

/** The search's scheme for each vector, within some limits. `onRound` hears of results on the way. */
export function searched(
  study: Study,
  limits: SearchLimits,
  engine: Engine,
  onRound?: (found: Judgement) => void,
): Judgement {
  const { subject, dynamics, options } = study;
  const judged = (vectors: PerVector<VectorBound>): Judgement => judgementOf(study, 'search', null, vectors);
  const search = {
    limits,
    bases: baseSchemes(study, limits, engine),
    guide: options.guide ?? 'bound',
    onRound: onRound && ((vectors: PerVector<VectorBound>) => onRound(judged(vectors))),
  };
  if (options.bound !== 'e' || dynamics === null) return judged(searchSchemes(subject, search, engine));
  const byU = searchSchemes(subject, search, { ...engine, deadline: shareOf(engine.deadline, 0.5) });
  return judged(searchByAlternatives(subject, dynamics, byU, search, engine));
}

function baseSchemes({ problem, subject, options }: Study, limits: SearchLimits, { deadline }: Engine): Marginal[][] {
  if (subject.valueFunction.origin === 'exact' || !canProject(problem)) return [];
  return visitedSchemes(subject, { ...limits, seed: options.seed }, shareOf(deadline, 0.85));
}

export function searchedTree(study: Study, leaves: number, share: number): Judgement {
  const engine = study.progress.begin('searching for a density tree', study.allow(share));
  const { tree, vectors } = searchTree(study.subject, leaves, engine);
  return judgementOf(study, 'tree', tree, vectors);
}

/** One practical scheme that contains the scheme of every vector. */
export function unionOf({ vectors }: Judgement): Marginal[] {
  const marginals = vectors
    .flat(2)
    .flatMap(({ approximation }) => (approximation.kind === 'projection' ? approximation.marginals : []));
  return practicalCover(correlations([...new Map(marginals.map((marginal) => [marginal.join(), marginal])).values()]));
}

/** Fills in `found`: the search's schemes, or the one scheme that the options put in their place. */
export function findSchemes(study: Study, share: number): void {
  const { problem, options, limits, progress } = study;
  if (options.scheme !== undefined) return progress.update({ found: judgeScheme(study, options.scheme, share) });
  const variables = problem.model.states.length;
  if (!canProject(problem)) {
    progress.note(
      `${variables === 1 ? 'With a single variable' : 'With fewer than two hidden variables'} there is nothing to ` +
        'project. A particle filter or a density tree can still be measured against the exact monitor.',
    );
  } else if (limits.constraints < variables) {
    progress.note(
      `The ${variables} variables alone take ${variables} constraints, so a budget of ${limits.constraints} keeps no correlation.`,
    );
  }
  const seconds = Math.min(SEARCH_SECONDS, study.allow(share).seconds);
  const engine = progress.begin('searching for schemes', { share, seconds });
  const found = searched(study, limits, engine, (sofar) => progress.update({ found: sofar }));
  progress.update({ found, union: unionOf(found) });
}
