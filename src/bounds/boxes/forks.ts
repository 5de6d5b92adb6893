// What an agent can do while its first projected belief lies in a box: an Alt set for the box, held as a tree that
// forks wherever the box leaves a decision open. Histories are followed as far as an allowance goes, and ceilings
// bound the rest. A regret is, by true state, how far the agent falls short of the vector that it intends.

import { addScaled, componentwiseMaximum, componentwiseMinimum, difference, maximum } from '../../model/vector-math.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import type { Ceilings } from './ceilings.ts';
import { type Condition, Corners } from './corners.ts';
import { executableIn } from './executable.ts';
import type { Box, Parameter } from './parameters.ts';
import { type Move, pulledBack, type Situation } from './situations.ts';
import { OVERHEAD, type Spend } from './work.ts';

/** The regret from some decision on: a part that is settled, and one branch of each fork. */
export interface Course {
  readonly regret: Float64Array;
  readonly forks: readonly Fork[];
}

interface Fork {
  /** By state, the most and the least regret of its branches. */
  readonly most: Float64Array;
  readonly least: Float64Array;
  /** For every belief of the box, the agent takes one whose conditions hold. They are worked out on demand. */
  branches(): readonly Branch[];
}

export interface Branch extends Course {
  /** Rows whose product with the agent's belief, before it is projected, is at least 0. */
  readonly conditions: readonly Float64Array[];
}

/** What all decisions under one box share. */
interface Walk {
  readonly discount: number;
  readonly ceilings: Ceilings;
  /** A history ends where all that it can still lose is below this. */
  readonly negligible: number;
  readonly spend: Spend;
}

/** Where a decision lies among the histories. */
interface Reach {
  readonly depth: number;
  /** How many decisions may be followed from this one on. */
  readonly allowance: number;
}

/** Each more doubles the corners. */
export const MAX_PARAMETERS = 10;
/** A branch asks its vector to beat only the intended one, and this many of the strongest others. */
const RIVALS_IN_CONDITIONS = 3;
/** It keeps the recursion shallow. */
const MAX_DEPTH = 200;

/** One decision, for all beliefs of a box. Whichever vector is intended, its scheme must have the box's parameters. */
export class BoxedDecision {
  private readonly situation: Situation;
  private readonly corners: Corners;
  private readonly reach: Reach;
  private readonly walk: Walk;
  private readonly executable: (intended: number) => readonly number[];
  private readonly beatings = new Map<number, Condition>();
  private readonly sequels = new Map<Move, Sequel>();

  constructor(situation: Situation, parameters: readonly Parameter[], box: Box, reach: Reach, walk: Walk) {
    walk.spend(10 * OVERHEAD);
    this.situation = situation;
    this.corners = new Corners(parameters, box, situation.states.count, walk.spend);
    this.reach = reach;
    this.walk = walk;
    this.executable = executableIn(situation, this.corners, walk.spend);
  }

  course(intended: number): Course {
    const { vectors, states } = this.situation;
    const executable = this.executable(intended);
    const actions = new Set(executable.map((vector) => vectors[vector].action)).size;
    const courses = executable.map((executed) => this.executing(intended, executed, actions));
    if (courses.length === 1) return courses[0];

    const rivals = [...new Set([intended, ...executable.slice(0, RIVALS_IN_CONDITIONS)])];
    const branches = (): Branch[] =>
      executable.flatMap((executed, at) => {
        const others = rivals.filter((rival) => rival !== executed);
        return branchOf(
          courses[at],
          others.map((rival) => this.beating(executed, rival)),
        );
      });
    const ends = (end: 'most' | 'least'): Float64Array[] =>
      courses.map((course) => endOf(course, end, this.walk.spend));
    const fork = {
      most: componentwiseMaximum(ends('most')),
      least: componentwiseMinimum(ends('least')),
      branches: once(branches),
    };
    return { regret: new Float64Array(states.count), forks: [fork] };
  }

  /** The allowance is shared among so many `actions`. */
  private executing(intended: number, executed: number, actions: number): Course {
    const { vectors, moves } = this.situation;
    const { action, successors, values } = vectors[executed];
    this.walk.spend((1 + moves.get(action)!.length) * (values.length + OVERHEAD));
    const regret = difference(vectors[intended].values, values);
    const forks: Fork[] = [];
    for (const move of moves.get(action)!) {
      const sequel = lookUpOrMake(this.sequels, move, () =>
        sequelOf(this.corners, move, this.reach, actions, this.walk),
      );
      const course = sequel(successors![move.outcome]);
      if (course === null) continue;
      addScaled(regret, course.regret, 1);
      forks.push(...course.forks);
    }
    return { regret, forks };
  }

  private beating(vector: number, rival: number): Condition {
    const { vectors, tie, rounding } = this.situation;
    return lookUpOrMake(this.beatings, vector * vectors.length + rival, () => {
      const [own, other] = [vectors[vector].values, vectors[rival].values];
      return this.corners.beforeProjection(own.map((value, state) => value - other[state] + tie + rounding[state]));
    });
  }
}

/** The course after a move, as the decision before it sees it, by the vector that is then intended. Null loses nothing. */
type Sequel = (intended: number) => Course | null;

function sequelOf(corners: Corners, move: Move, from: Reach, actions: number, walk: Walk): Sequel {
  const { discount, spend } = walk;
  const pull = (values: Float64Array, factor = discount): Float64Array => {
    spend(2 * move.entries.length + OVERHEAD);
    return pulledBack(move, values, factor, corners.centre.length);
  };
  // The updated belief is linear in the projected one, but for a positive factor.
  const pulledCondition = oncePer((row: Float64Array) => corners.beforeProjection(pull(row, 1)));
  const pulledCourse = ({ regret, forks }: Course): Course => ({ regret: pull(regret), forks: forks.map(pulledFork) });
  const pulledFork = oncePer(({ most, least, branches }: Fork): Fork => ({
    most: pull(most),
    least: pull(least),
    branches: once(() =>
      branches().flatMap((branch) => branchOf(pulledCourse(branch), branch.conditions.map(pulledCondition))),
    ),
  }));

  spend(2 * move.entries.length + 5 * OVERHEAD);
  const chance = move.entries.reduce((sum, entry) => sum + corners.centre[entry.from] * entry.probability, 0);
  const reach = { depth: from.depth + 1, allowance: ((from.allowance - 1) * chance) / actions };
  // What the centre rules out, the whole box nearly always does, and then that is worth proving.
  const isFollowed = (reach.allowance >= 1 || chance === 0) && reach.depth < MAX_DEPTH;
  const decisions = new Map<readonly Parameter[], BoxedDecision | null>();
  const courses = new Map<number, Course | null>();
  return (intended) =>
    lookUpOrMake(courses, intended, () => {
      const ceiling = walk.ceilings.get(move.next)![intended];
      const { parameters } = move.next.vectors[intended];
      const most = maximum(ceiling);
      if (most === 0) return null;
      if (!isFollowed || parameters.length > MAX_PARAMETERS || discount ** reach.depth * most <= walk.negligible) {
        return { regret: pull(ceiling), forks: [] };
      }
      const next = lookUpOrMake(decisions, parameters, () => {
        const box = corners.boxAfter(move, parameters);
        return box && new BoxedDecision(move.next, parameters, box, reach, walk);
      });
      return next && pulledCourse(next.course(intended));
    });
}

/** By state, the most or the least regret of a course. */
export function endOf({ regret, forks }: Course, end: 'most' | 'least', spend: Spend): Float64Array {
  spend((2 + forks.length) * regret.length + OVERHEAD);
  const sum = regret.slice();
  for (const fork of forks) addScaled(sum, fork[end], 1);
  return sum;
}

/** None if a condition fails in the whole box. */
function branchOf({ regret, forks }: Course, conditions: readonly Condition[]): Branch[] {
  if (conditions.includes('never')) return [];
  return [{ regret, forks, conditions: conditions.filter((condition) => typeof condition !== 'string') }];
}

function once<Item>(make: () => Item): () => Item {
  let item: Item | undefined;
  return () => (item ??= make());
}
