// A belief as a Bayesian network with evidence. Updates only add factors; the work is done when a marginal is asked
// for, by a plan that is compiled once for each structure and question.

import type { Model } from '../../model/model.ts';
import type { Assignment, Table } from '../../model/table.ts';
import { oncePer } from '../../support/memo.ts';
import { impossibleObservation, type Sighting } from '../percept.ts';
import { runCircuit } from './circuit.ts';
import type { FactorData, Node } from './factor.ts';
import { type CompiledPart, compiledParts } from './parts.ts';
import { Structure } from './structure.ts';
import { type Workspace, workspaceOf } from './workspace.ts';

/** What a question costs before its first multiplication, and what looking up a factor's numbers does. */
const QUERY_OVERHEAD = 400;
const FACTOR_OVERHEAD = 20;
/** A network of several time steps is seldom met twice, so each step of its plans also pays for compiling it. */
const COMPILING_OVERHEAD = 1000;

/** A structure, with all that was derived from it. */
interface Compiled<Made = unknown> {
  readonly structure: Structure;
  /** What building it returned. */
  readonly made: Made;
  readonly extensions: Map<unknown, Compiled>;
  readonly plans: Map<unknown, Plan>;
}

interface Plan {
  readonly parts: readonly CompiledPart[];
  readonly queryCount: number;
  readonly work: number;
}

export interface Network<Made = unknown> {
  readonly workspace: Workspace;
  readonly compiled: Compiled<Made>;
  /** By factor. */
  readonly data: readonly FactorData[];
  /** The values of the known slots, among them the current ones of the visible variables. */
  readonly evidence: Assignment;
  /** What was seen last, to name it if it turns out to be impossible. */
  readonly seen: Sighting | null;
}

const emptyStructure = oncePer((model: Model) => compiledOf(new Structure(model), null));

function compiledOf<Made>(structure: Structure, made: Made): Compiled<Made> {
  return { structure, made, extensions: new Map(), plans: new Map() };
}

export function emptyNetwork(model: Model, evidence: Assignment, seen: Sighting | null = null): Network {
  return { workspace: workspaceOf(model), compiled: emptyStructure(model), data: [], evidence, seen };
}

/** Adds factors. `build` runs once for each key; `inputs` gives the numbers of the inputs that it adds. */
export function extend<Made>(
  network: Network,
  key: unknown,
  build: (structure: Structure) => Made,
  inputs?: (made: Made) => readonly FactorData[],
): Network<Made> {
  const { workspace, evidence, seen } = network;
  const { structure: earlier, extensions } = network.compiled;
  let compiled = extensions.get(key) as Compiled<Made> | undefined;
  if (compiled === undefined) {
    const structure = new Structure(workspace.model, earlier);
    compiled = compiledOf(structure, build(structure));
    workspace.remember(extensions, key, compiled, 1 + structure.sources.length + structure.factors.length / 16);
  }
  const data = network.data.slice();
  for (const source of compiled.structure.sources) data.push(source(evidence));
  if (inputs !== undefined) for (const input of inputs(compiled.made)) data.push(input);
  workspace.work += FACTOR_OVERHEAD * (data.length - network.data.length) + data.length;
  return { workspace, compiled, data, evidence, seen };
}

const CERTAIN = Float64Array.of(1);

/** The distribution of each list of nodes. `queries` runs once for each key. */
export function marginals(
  network: Network,
  key: unknown,
  queries: (structure: Structure) => readonly (readonly Node[])[],
): Float64Array[] {
  const { workspace, compiled, data } = network;
  const plan = compiled.plans.get(key) ?? compilePlan(network, key, queries(compiled.structure));
  workspace.work += plan.work;
  const answers = Array<Float64Array>(plan.queryCount).fill(CERTAIN);
  for (const part of plan.parts) {
    const results = runCircuit(part.circuit, (factor) => data[part.factors[factor]]);
    if (results === null) throw impossibleObservation(workspace.model, network.seen);
    for (let at = 0; at < part.queries.length; at++) answers[part.queries[at]] = results[at];
  }
  return answers;
}

function compilePlan({ workspace, compiled }: Network, key: unknown, queries: readonly (readonly Node[])[]): Plan {
  const { structure } = compiled;
  const parts = compiledParts(structure, queries);
  const steps = parts.reduce((sum, { circuit }) => sum + circuit.steps.length, 0);
  const running = parts.reduce((sum, { circuit }) => sum + circuit.work + QUERY_OVERHEAD, 0);
  const work = running + (structure.steps > 2 ? COMPILING_OVERHEAD * steps : 0);
  const size = 1 + steps + parts.reduce((sum, { circuit }) => sum + Math.min(circuit.size, 1024 * steps) / 64, 0);
  return workspace.remember(compiled.plans, key, { parts, queryCount: queries.length, work }, size);
}

/** The probability of each of the table's leaves. */
export function leafProbabilities(network: Network, table: Table<unknown>): Float64Array {
  const reading = extend(network, table, (structure) => structure.read(table));
  const { rows, scope } = reading.compiled.made;
  const [byRow] = marginals(reading, table, () => [scope]);
  const leaves = rows.leaves(network.evidence);
  const probabilities = new Float64Array(table.leaves.length);
  for (let row = 0; row < byRow.length; row++) probabilities[leaves[row]] += byRow[row];
  return probabilities;
}

/** For a table whose leaves are numbers below `count`, such as a partition: the probability of each number. */
export function distributionOver(network: Network, table: Table<number>, count: number): Float64Array {
  const byLeaf = leafProbabilities(network, table);
  const probabilities = new Float64Array(count);
  for (let leaf = 0; leaf < byLeaf.length; leaf++) probabilities[table.leaves[leaf]] += byLeaf[leaf];
  return probabilities;
}
