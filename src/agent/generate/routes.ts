// Which schemes, actions and sets can follow one another in a run, so that only their circuits are compiled.

import { lookUpOrMake } from '../../support/memo.ts';

/** A stage, by the numbers of its schemes and terms. */
export type StageOutline = readonly SetOutline[];

export interface SetOutline {
  readonly terms: number;
  readonly vectors: readonly {
    readonly action: number;
    readonly scheme: number;
    readonly successors: Int32Array | null;
  }[];
}

/** What the agent may ask of the belief that follows an action. */
export interface Route {
  /** The terms whose columns it needs to find the vector that it intends. */
  readonly peeks: Set<number>;
  readonly schemes: Set<number>;
}

export interface Routes {
  readonly start: Route;
  /** By action, and then by the scheme of the belief before it. They stay apart, since their unions can be huge. */
  readonly steps: ReadonlyMap<number, ReadonlyMap<number, ReadonlySet<Route>>>;
  /** By scheme, the terms that are read from a belief under it. */
  readonly reads: ReadonlyMap<number, ReadonlySet<number>>;
}

export interface Passage {
  readonly from: StageOutline;
  readonly to: StageOutline;
  /** Whether vectors that have successors follow them. */
  readonly follows: boolean;
}

export function united(routes: Iterable<Route>): Route {
  const union: Route = { peeks: new Set(), schemes: new Set() };
  for (const { peeks, schemes } of routes) {
    for (const terms of peeks) union.peeks.add(terms);
    for (const scheme of schemes) union.schemes.add(scheme);
  }
  return union;
}

export function routesOf(first: StageOutline, passages: readonly Passage[]): Routes {
  const steps = new Map<number, Map<number, Set<Route>>>();
  for (const { from, to, follows } of passages) {
    const anywhere = routeInto(to, null);
    for (const { vectors } of from) {
      // Any vector of the set may be executed under the scheme of any other.
      const schemes = new Set(vectors.map(({ scheme }) => scheme));
      for (const [action, successors] of successorsByAction(vectors, follows)) {
        const onward = successors === null ? anywhere : routeInto(to, successors);
        const byScheme = lookUpOrMake(steps, action, () => new Map());
        for (const scheme of schemes) lookUpOrMake(byScheme, scheme, () => new Set()).add(onward);
      }
    }
  }
  const reads = new Map<number, Set<number>>();
  for (const { terms, vectors } of [first, ...passages.map(({ to }) => to)].flat()) {
    for (const { scheme } of vectors) lookUpOrMake(reads, scheme, () => new Set()).add(terms);
  }
  return { start: routeInto(first, null), steps, reads };
}

/** Null where some vector of the action has no successors to follow. */
function successorsByAction(vectors: SetOutline['vectors'], follows: boolean): Map<number, Set<number> | null> {
  const byAction = new Map<number, Set<number> | null>();
  for (const { action, successors } of vectors) {
    if (successors === null || !follows) byAction.set(action, null);
    else {
      const all = lookUpOrMake(byAction, action, () => new Set<number>());
      for (const successor of successors) all?.add(successor);
    }
  }
  return byAction;
}

function routeInto(stage: StageOutline, successors: ReadonlySet<number> | null): Route {
  const route = united([]);
  for (const { terms, vectors } of stage) {
    if (successors === null) route.peeks.add(terms);
    for (const vector of successors ?? vectors.keys()) {
      if (vectors[vector] !== undefined) route.schemes.add(vectors[vector].scheme);
    }
  }
  return route;
}
