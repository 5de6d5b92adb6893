// The finite-horizon U-bound search as Poupart and Boutilier first state it (section 4.2): each child of a scheme is
// rated by its whole switch set, with one LP from scratch for each pair, over all states.

import createGlpk, { type LP } from 'glpk.js/node';
import { assignIndex, stateNumbering, valueAt } from '../../../src/model/flat-numbering.ts';
import type { Marginal } from '../../../src/model/approximation.ts';
import { emptyAssignment, type Model } from '../../../src/model/model.ts';
import { currentSlot } from '../../../src/model/slot.ts';
import { lookUp } from '../../../src/model/table.ts';
import type { ValueFunction } from '../../../src/model/value-function.ts';
import { indexOfLeast, largestExcess, maximum } from '../../../src/model/vector-math.ts';
import { childScheme } from '../../../src/schemes/lattice.ts';
import { childConstraints } from '../../../test/support/lattice.ts';

const glpk = await createGlpk();
/** GLPK's own tolerance. */
const POSITIVE = 1e-7;
/** Coefficients that are only rounding make GLPK's scaling fail. */
const NOISE = 1e-12;

/** For Boolean variables, and a budget so small that every scheme within it is practical. */
export function paperSearch(model: Model, { stages }: ValueFunction, constraints: number): { u: number; lps: number } {
  const numbering = stateNumbering(model);
  const variables = [...model.states.keys()];
  const states = Array.from({ length: numbering.count }, (_, state) => state);
  const assignments = states.map((state) => {
    const assignment = emptyAssignment(model);
    assignIndex(numbering, state, assignment, currentSlot);
    return assignment;
  });
  const whereTrue = (subset: Marginal): number[] =>
    states.filter((state) => subset.every((variable) => valueAt(numbering, state, variable) === 1));
  let lps = 0;

  const boundOf = (vectors: Float64Array[], from: number, subsets: Marginal[]): number => {
    const others = [...vectors.keys()].filter((to) => to !== from);
    lps += others.length;
    const switchSet = others.filter((to) => canSwitch(vectors, from, to, subsets.map(whereTrue)));
    return maximum(
      switchSet.map((to) => largestExcess(vectors[from], vectors[to])),
      0,
    );
  };
  const search = (vectors: Float64Array[], from: number): number => {
    let scheme: Marginal[] = [];
    const subsets: Marginal[] = variables.map((variable) => [variable]);
    let bound = boundOf(vectors, from, subsets);
    while (bound > 0 && subsets.length < constraints) {
      const children = childConstraints(scheme, variables, variables.length);
      const bounds = children.map((child) => boundOf(vectors, from, [...subsets, child]));
      const best = indexOfLeast(bounds);
      [scheme, bound] = [childScheme(scheme, children[best]), bounds[best]];
      subsets.push(children[best]);
    }
    return bound;
  };

  const stageBounds = stages.map(({ sets: [{ partition, vectors }] }) => {
    const listed = vectors.map(({ values }) => Float64Array.from(assignments, (at) => values[lookUp(partition, at)]));
    return maximum(listed.map((_, from) => search(listed, from)));
  });
  return { u: stageBounds.reduce((later, bound) => bound + model.discount * later, 0), lps };
}

/** `events` are the sets of states to which b and b′ must give the same probability. */
function canSwitch(vectors: Float64Array[], from: number, to: number, events: number[][]): boolean {
  const states = [...vectors[0].keys()];
  const terms = (belief: string, among: number[], coefficient: (state: number) => number): LP['objective']['vars'] =>
    among
      .map((state) => ({ name: belief + state, coef: coefficient(state) }))
      .filter(({ coef }) => Math.abs(coef) > NOISE);
  const leads = (belief: string, best: number): LP['objective']['vars'][] =>
    vectors
      .filter((_, other) => other !== best)
      .map((other) => [
        ...terms(belief, states, (state) => vectors[best][state] - other[state]),
        { name: 'd', coef: -1 },
      ]);
  const equations = [states, ...events].map((event) => [...terms('b', event, () => 1), ...terms('c', event, () => -1)]);
  const rows = [
    ...[...leads('b', from), ...leads('c', to)].map((vars) => ({ vars, bnds: { type: glpk.GLP_LO, lb: 0, ub: 0 } })),
    ...equations.map((vars) => ({ vars, bnds: { type: glpk.GLP_FX, lb: 0, ub: 0 } })),
    { vars: terms('b', states, () => 1), bnds: { type: glpk.GLP_FX, lb: 1, ub: 1 } },
  ];
  const lp: LP = {
    name: 'switch',
    objective: { direction: glpk.GLP_MAX, name: 'margin', vars: [{ name: 'd', coef: 1 }] },
    subjectTo: rows.map((row, at) => ({ name: `r${at}`, ...row })),
    bounds: [{ name: 'd', type: glpk.GLP_FR, lb: -Number.MAX_VALUE, ub: Number.MAX_VALUE }],
  };
  const { status, z } = glpk.solve(lp, { msglev: glpk.GLP_MSG_OFF, presol: false }).result;
  if (status !== glpk.GLP_OPT) throw new Error(`glpk.js found no optimum, but ended with status ${status}.`);
  return z > POSITIVE;
}
