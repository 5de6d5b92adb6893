// The advice from the model's own start: the best single scheme, whether varying it loses less, and the cheapest
// scheme that a requirement allows.

import { isFactored, type SolvedModel } from '../../agent/epoch.ts';
import { policyWithScheme, policyWithStageSchemes } from '../../agent/one-scheme.ts';
import { measureLoss } from '../../evaluate/measure-loss.ts';
import type { Policy } from '../../model/value-function.ts';
import { exactScheme } from '../../schemes/exact-scheme.ts';
import { storedNumbers } from '../../schemes/stored-numbers.ts';
import type { Engine } from '../../solve/engine.ts';
import type { Evidence } from './evidence.ts';
import { byCost, Ledger, type Scheme } from './ledger.ts';
import { localSearch, scan, trim } from './local-search.ts';
import { type Purse, purseOf } from './purse.ts';
import { type Finalist, FRESH_SEED, race } from './race.ts';
import { enumerationRater, exactRating, replayRater, type Staging } from './raters.ts';
import { searchFromStart, type StartOptions } from './search.ts';

/** With more stages than this, each would get too little of the work to improve on the single scheme. */
const MAX_VARIED_STAGES = 12;
/** The exact scheme that stands in for the stages that are not chosen yet. */
const STAND_IN_LIMITS = { constraints: Infinity, marginal: 12 };
const MAX_STAND_IN_NUMBERS = 4096;
/** The cheaper schemes that are run against a requirement, where their losses must be sampled. */
const MAX_TRIALS = 3;

/** What each phase may take of the work that is left when it begins, where another phase follows it. */
const SHARE = {
  singleScheme: 0.7,
  requirement: 0.5,
  /** The rest goes to the trials. */
  trimmingByReplay: 0.4,
  trial: 0.5,
  /** The rest goes to comparing the variations. */
  schemesByStage: 0.6,
  scanOfStage: 0.5,
};
/** A stage may take this many times an equal share, since most stages need far less. */
const STAGE_OVERDRAFT = 2;

interface AdviceOptions extends Omit<StartOptions, 'needsProof'> {
  /** In multiplications. The same work gives the same advice, unless the deadline comes first. */
  readonly work: number;
  /** The loss that a requirement allows. */
  readonly allowed?: number;
  /** Also try a scheme for each stage, and these schemes for each vector if there are any. */
  readonly varying?: { readonly byVector: Policy['plans'] | null };
}

export interface Advice {
  /** Of the single schemes that lose least, the cheapest. */
  readonly best: Scheme;
  /** The best, or a cheaper one whose loss is allowed. */
  readonly recommended: Scheme;
  /** What loses less than the best single scheme: a scheme for each stage, or the given ones for each vector. */
  readonly varied: readonly Scheme[] | 'byVector' | null;
  /** Whether the recommended scheme was seen to lose no more than is allowed. */
  readonly isAllowed: boolean;
  /** What shows that the best is best. With `none` the time did not suffice, and it is only a default. */
  readonly basis: 'structure' | 'enumeration' | 'runs' | 'none';
  /** The recommended scheme keeps correlations, and nothing showed that it loses less than keeping none. */
  readonly isUncertain: boolean;
  /** More work would not change it. */
  readonly isSettled: boolean;
}

export function adviceFromStart(solved: SolvedModel, options: AdviceOptions, engine: Engine): Advice {
  const { allowed = 0, varying, seed } = options;
  const purse = purseOf(solved.model, options.work, engine.deadline);
  const mayVary = varying !== undefined && !isFactored(solved) && solved.valueFunction.stages.length > 1;
  const { best, isExact, evidence, isUncertain, isSettled } = searchFromStart(
    solved,
    { ...options, needsProof: options.allowed !== undefined },
    purse.part(mayVary || allowed > 0 ? SHARE.singleScheme : 1),
    engine,
  );
  const basis = isExact ? 'structure' : evidence === null ? 'none' : evidence.isEnumerated ? 'enumeration' : 'runs';
  if (evidence === null)
    return { best, recommended: best, varied: null, isAllowed: isExact, basis, isUncertain, isSettled };
  const { ledger } = evidence;
  const trial = { solved, best, evidence, seed, engine };
  const varies = mayVary && ledger.get(best)!.loss > ledger.negligible;
  const recommended = allowed > 0 ? cheapestAllowed(trial, allowed, purse.part(varies ? SHARE.requirement : 1)) : best;
  const isAllowed = ledger.get(recommended)!.loss <= allowed + ledger.negligible;
  const varied = varies ? bestVariation(trial, varying.byVector, purse) : null;
  return { best, recommended, varied, isAllowed, basis, isUncertain: isUncertain && recommended.length > 0, isSettled };
}

interface Trial {
  readonly solved: SolvedModel;
  readonly best: Scheme;
  readonly evidence: Evidence;
  readonly seed: number;
  readonly engine: Engine;
}

function cheapestAllowed({ solved, best, evidence, seed, engine }: Trial, allowed: number, purse: Purse): Scheme {
  const { ledger, isEnumerated } = evidence;
  purse.spend(isEnumerated ? 1 : SHARE.trimmingByReplay, (part) => trim(evidence, part, allowed));
  if (isEnumerated) return ledger.choice(allowed).scheme;
  const hopefuls = ledger.frontier.filter((entry) => entry.loss <= allowed && byCost(entry, ledger.get(best)!) < 0);
  const passes = (scheme: Scheme): boolean | null =>
    purse.spend(SHARE.trial, ({ deadline }) => {
      const policy = policyWithScheme(solved, scheme);
      return measureLoss(policy, { seed: seed + FRESH_SEED }, { ...engine, deadline }).atMost <= allowed;
    });
  const stride = Math.ceil(hopefuls.length / MAX_TRIALS);
  return hopefuls.find(({ scheme }, at) => at % stride === 0 && passes(scheme))?.scheme ?? best;
}

function bestVariation(trial: Trial, byVector: Policy['plans'] | null, purse: Purse): Advice['varied'] {
  const { solved, best, evidence, seed, engine } = trial;
  const { model, valueFunction } = solved;
  const { negligible } = evidence.ledger;
  const byStage = schemesByStage(trial, purse.part(SHARE.schemesByStage));
  // Equal costs keep a variation from winning by a tie.
  const entrant = (varied: Advice['varied'], policy: Policy): Finalist & Pick<Advice, 'varied'> => ({
    varied,
    policy,
    numbers: 0,
    constraints: 0,
  });
  const single = entrant(null, policyWithScheme(solved, best));
  const variations = [
    ...(byStage === null
      ? []
      : [
          entrant(
            byStage,
            policyWithStageSchemes(solved, (stage) => byStage[stage]),
          ),
        ]),
    ...(byVector === null ? [] : [entrant('byVector', { model, valueFunction, plans: byVector })]),
  ];
  if (!evidence.isEnumerated) return race([single, ...variations], { seed, negligible, engine }, purse).winner.varied;
  let [winner, least] = [single, evidence.ledger.get(best)!.loss];
  for (const variation of variations) {
    const loss = purse.spend(1, (part) => exactRating(variation.policy, part).loss) ?? Infinity;
    if (loss < least - negligible) [winner, least] = [variation, loss];
  }
  return winner.varied;
}

/** From the last decision backwards, each stage is searched while those before it monitor exactly. */
function schemesByStage({ solved, best, evidence }: Trial, purse: Purse): Scheme[] | null {
  const { model, valueFunction } = solved;
  const { histories, moves, isEnumerated } = evidence;
  const count = valueFunction.stages.length;
  const exact = count > MAX_VARIED_STAGES ? null : exactScheme(model, STAND_IN_LIMITS);
  if (exact === null || storedNumbers(model, exact) > MAX_STAND_IN_NUMBERS) return null;
  const chosen: Scheme[] = [];
  while (chosen.length < count) {
    const staging: Staging = (rated, stage) => chosen[stage] ?? (stage === chosen.length ? rated : exact);
    const rater = isEnumerated ? enumerationRater(solved, staging) : replayRater(solved, histories, staging);
    const ledger = new Ledger(model, rater, evidence.ledger.negligible);
    const own = purse.part(Math.min(1, STAGE_OVERDRAFT / (count - chosen.length)));
    const first = own.spend(1, (part) => [best, [], ...chosen.slice(-1)].map((scheme) => ledger.enter(scheme, part)));
    if (first === null) return null;
    localSearch({ ledger, moves }, own);
    if (isEnumerated) own.spend(SHARE.scanOfStage, (part) => scan({ ledger, moves }, part));
    chosen.push(ledger.choice().scheme);
  }
  return chosen;
}
