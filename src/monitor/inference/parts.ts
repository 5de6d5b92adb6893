import { hiddenVariables } from '../../model/model.ts';
import { currentSlot } from '../../model/slot.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { type Circuit, compileCircuit } from './circuit.ts';
import type { Node } from './factor.ts';
import type { Structure } from './structure.ts';

/** Factors and queries, by index, that share no node with the others. */
export interface Part {
  readonly factors: number[];
  readonly queries: number[];
}

/** Splits what the queries and the evidence depend on into independent parts. The rest sums to 1, and is left out. */
export function independentParts({ factors, sizes }: Structure, queries: readonly (readonly Node[])[]): Part[] {
  const needed = new Uint8Array(sizes.length);
  const leaders = Int32Array.from(sizes.keys());
  const leaderOf = (node: Node): Node => {
    while (leaders[node] !== node) node = leaders[node] = leaders[leaders[node]];
    return node;
  };
  const join = (scope: readonly Node[]): void => {
    for (const node of scope) {
      needed[node] = 1;
      leaders[leaderOf(node)] = leaderOf(scope[0]);
    }
  };
  queries.forEach(join);
  const used: number[] = [];
  for (let factor = factors.length - 1; factor >= 0; factor--) {
    const { scope, heads } = factors[factor];
    if (heads !== null && !heads.some((head) => needed[head])) continue;
    join(scope);
    used.push(factor);
  }

  const parts = new Map<Node, Part>();
  const partOf = (scope: readonly Node[]): Part =>
    lookUpOrMake(parts, scope.length > 0 ? leaderOf(scope[0]) : -1, () => ({ factors: [], queries: [] }));
  for (const factor of used.reverse()) partOf(factors[factor].scope).factors.push(factor);
  queries.forEach((scope, query) => scope.length > 0 && partOf(scope).queries.push(query));
  return [...parts.values()];
}

export interface CompiledPart extends Part {
  readonly circuit: Circuit;
}

/** Throws TooLargeError where a part would take too much. */
export function compiledParts(structure: Structure, queries: readonly (readonly Node[])[]): CompiledPart[] {
  return independentParts(structure, queries).map((part) => {
    const factors = part.factors.map((factor) => structure.factors[factor]);
    const asked = part.queries.map((query) => queries[query]);
    return { ...part, circuit: compileCircuit(factors, structure.sizes, asked) };
  });
}

/** The hidden variables, in groups whose current values do not depend on each other. */
export function dependentGroups(structure: Structure): number[][] {
  const hidden = hiddenVariables(structure.model);
  const queries = hidden.map((variable) => [structure.nodes[currentSlot(variable)]]);
  return independentParts(structure, queries).map((part) => part.queries.map((query) => hidden[query]));
}
