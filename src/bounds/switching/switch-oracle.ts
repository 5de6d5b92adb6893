// The switch test (Poupart and Boutilier 2000, section 3.1). It relaxes the projected belief to any with the same
// marginals, so it can find a switch that no projection makes.
//
// It decides a pair with as few LPs as it can: the vector-space test comes first, the LP for (a, b) is the one for
// (b, a), a pair that stays under a scheme stays under all that contain it, and a witness serves every scheme whose
// equations it meets.

import type { LpEngine } from '../../lp/lp-engine.ts';
import { WITNESS_SLACK } from '../../lp/tolerances.ts';
import type { Marginal } from '../../model/approximation.ts';
import { keeps, restrictedTo } from '../../schemes/marginals.ts';
import type { Engine } from '../../solve/engine.ts';
import { type Deadline, withinTime } from '../../support/deadline.ts';
import { lookUpOrMake, lookUpRecent, oncePer } from '../../support/memo.ts';
import { type FittedGeometry, geometryFitter, MAX_EQUATIONS } from './geometry.ts';
import { interactionsOf } from './interactions.ts';
import type { Atom } from './marginal-rows.ts';
import { isResolved, jointValueCount, pairTolerance, type ReducedSet } from './reduced-set.ts';

/** `unsure` counts as a switch: time ran out, rounding hid the answer, or the LP lacked some equations. */
export type Verdict = 'switches' | 'stays' | 'unsure';
export type PairTest = (from: number, to: number) => Verdict;
export type SwitchTestKind = 'lp' | 'vs';

interface Witness {
  readonly before: readonly Atom[];
  readonly after: readonly Atom[];
}

interface PairFacts {
  readonly staysUnder: (readonly Marginal[])[];
  /** In either direction, the latest first. */
  readonly witnesses: Witness[];
}

interface SchemeTools {
  readonly isSpanned: (a: number, b: number) => boolean;
  fitted?: FittedGeometry;
}

/** Each holds an LP's equations, so only the most recent stay. */
const SCHEMES_HELD = 64;
const WITNESSES_HELD = 12;
const PAIRS_HELD = 100_000;

class SwitchOracle {
  private readonly reduced: ReducedSet;
  private readonly lp: LpEngine;
  private readonly fit: (marginals: readonly Marginal[]) => FittedGeometry;
  private readonly facts = new Map<number, PairFacts>();
  private readonly gaps = new Float64Array(MAX_EQUATIONS);
  private readonly tools = new Map<string, SchemeTools>();

  constructor(reduced: ReducedSet, lp: LpEngine) {
    this.reduced = reduced;
    this.lp = lp;
    this.fit = geometryFitter(reduced);
  }

  under(scheme: readonly Marginal[], kind: SwitchTestKind, { deadline }: Pick<Engine, 'deadline'>): PairTest {
    const marginals = restrictedTo(scheme, this.reduced.variables);
    const tools = this.toolsFor(marginals);
    const keepsAll = keeps(marginals, this.reduced.variables);
    return (from, to) => {
      if (keepsAll || (isResolved(this.reduced, from, to) && tools.isSpanned(from, to))) return 'stays';
      if (kind === 'vs') return 'switches';
      const facts = this.factsOf(from, to);
      if (facts.staysUnder.some((earlier) => earlier.every((marginal) => keeps(marginals, marginal)))) return 'stays';
      if (facts.witnesses.some((witness) => this.meets(witness, marginals))) return 'switches';
      return withinTime(deadline, () => this.solve(tools, marginals, from, to, deadline)) ?? 'unsure';
    };
  }

  /** A belief at which `from` is best, and which the scheme cannot tell from one at which `to` is. */
  witnessFor(scheme: readonly Marginal[], from: number, to: number, deadline: Deadline): readonly Atom[] | null {
    const { geometry } = this.fit(restrictedTo(scheme, this.reduced.variables));
    if (geometry === null) return null;
    const test = this.lp.switchTest(this.reduced.vectors, geometry, pairTolerance(this.reduced, from, to), deadline);
    const verdict = withinTime(deadline, () => test(from, to));
    return verdict?.kind === 'switches' ? geometry.atomsOf(verdict.before) : null;
  }

  private solve(
    tools: SchemeTools,
    marginals: readonly Marginal[],
    from: number,
    to: number,
    deadline: Deadline,
  ): Verdict {
    const { geometry, loosened } = (tools.fitted ??= this.fit(marginals));
    if (geometry === null) return 'unsure';
    const tolerance = pairTolerance(this.reduced, from, to);
    const verdict = this.lp.switchTest(this.reduced.vectors, geometry, tolerance, deadline)(from, to);
    const { staysUnder, witnesses } = this.factsOf(from, to);
    if (verdict.kind === 'stays') staysUnder.push(marginals);
    if (verdict.kind !== 'switches') return verdict.kind === 'stays' ? 'stays' : 'unsure';
    witnesses.unshift({ before: geometry.atomsOf(verdict.before), after: geometry.atomsOf(verdict.after) });
    witnesses.length = Math.min(witnesses.length, WITNESSES_HELD);
    return loosened ? 'unsure' : 'switches';
  }

  private meets({ before, after }: Witness, marginals: readonly Marginal[]): boolean {
    for (const marginal of marginals) {
      const size = jointValueCount(this.reduced, marginal);
      if (size > this.gaps.length) return false;
      this.gaps.fill(0, 0, size);
      this.addGaps(before, marginal, 1);
      this.addGaps(after, marginal, -1);
      for (let code = 0; code < size; code++) if (Math.abs(this.gaps[code]) > WITNESS_SLACK) return false;
    }
    return true;
  }

  private addGaps(atoms: readonly Atom[], marginal: Marginal, sign: number): void {
    for (let at = 0; at < atoms.length; at++) {
      let code = 0;
      for (let place = 0; place < marginal.length; place++)
        code = code * this.reduced.sizes[marginal[place]] + atoms[at].valueOf(marginal[place]);
      this.gaps[code] += sign * atoms[at].mass;
    }
  }

  private factsOf(a: number, b: number): PairFacts {
    const key = Math.min(a, b) * this.reduced.vectors.length + Math.max(a, b);
    if (this.facts.size > PAIRS_HELD) this.facts.clear();
    return lookUpOrMake(this.facts, key, () => ({ staysUnder: [], witnesses: [] }));
  }

  private toolsFor(marginals: readonly Marginal[]): SchemeTools {
    return lookUpRecent(this.tools, SCHEMES_HELD, marginals.join(';'), () => ({
      isSpanned: interactionsOf(this.reduced).spannedBy(marginals),
    }));
  }
}

/** Sets are worked through one by one, so the oracles of the last few are all that is worth its memory. */
const ORACLES_HELD = 16;
const oraclesOn = oncePer<LpEngine, Map<ReducedSet, SwitchOracle>>(() => new Map());

export function oracleFor(reduced: ReducedSet, { lp }: Pick<Engine, 'lp'>): SwitchOracle {
  return lookUpRecent(oraclesOn(lp), ORACLES_HELD, reduced, () => new SwitchOracle(reduced, lp));
}
