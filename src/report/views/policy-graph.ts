// The policy as a graph of vectors. It is found by following beliefs, the likeliest first, so it also exists for
// vectors that have no successors, and it can stop at a size that can be read.
import { type Decision, firstIntention, type Intention, nextIntention } from '../../agent/decision.ts';
import { isFactored, isLast, setAt, type SolvedModel } from '../../agent/epoch.ts';
import { agentBelief, type MonitorOptions, PROJECTED } from '../../agent/monitor.ts';
import { policyWithScheme } from '../../agent/one-scheme.ts';
import type { Policy } from '../../model/value-function.ts';
import { canList, type LikelyPercept, possiblePercepts } from '../../monitor/inference/action-network.ts';
import { possibleStarts } from '../../monitor/inference/initial-network.ts';
import { compileUpdate } from '../../monitor/local/local-belief.ts';
import { perceivedSlots, perceptKey } from '../../monitor/percept.ts';
import type { VectorRef } from '../../present/vectors.ts';
import { type Deadline, isExpired, NO_DEADLINE } from '../../support/deadline.ts';
import { unlessTooLarge } from '../../support/errors.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { seededRandom } from '../../support/random.ts';
import { drawnPercept } from './drawn-percept.ts';
import { uniformBelief } from './line-ends.ts';
import { likeliestFirst, perceptNamer } from './percepts.ts';

const STEPS_PER_NODE = 30;
const EDGES_PER_NODE = 2;
/** Of what can be seen after one belief. */
const MAX_OPTIONS = 40;
const DRAWN_OPTIONS = 4;

export interface PolicyNode extends VectorRef {
  readonly action: number;
  isStart: boolean;
  /** Some of what can follow it is not in the graph. */
  isCut: boolean;
}

interface PolicyEdge {
  /** Indices into the nodes. */
  readonly from: number;
  readonly to: number;
  /** What is seen on the way. */
  readonly labels: Set<string>;
}

export interface PolicyGraph {
  readonly nodes: readonly PolicyNode[];
  readonly edges: readonly PolicyEdge[];
  /** Exact beliefs were out of reach, so the graph follows a factored agent's own, or those that keep no correlation. */
  readonly isProjected: boolean;
  /** What can be seen after some action is too much to list, so it was drawn at random. */
  readonly isSampled: boolean;
}

interface GraphOptions {
  readonly maxNodes: number;
  /** Also the first stage's vectors that the initial belief never leads to. They must have successors. */
  readonly unreached: boolean;
}

interface Lead {
  readonly weight: number;
  /** Null for a start. */
  readonly origin: { readonly node: number; readonly label: string; readonly key: string } | null;
  readonly isStart?: boolean;
  follow(): Intention;
}

export function hasSuccessors({ valueFunction: { stages } }: SolvedModel): boolean {
  return stages.at(-1)!.sets.every(({ vectors }) => vectors.every(({ successors }) => successors !== null));
}

/** `deadline` is asked once for each attempt. */
export function policyGraph(solved: SolvedModel, options: GraphOptions, deadline: () => Deadline): PolicyGraph {
  const policy = policyWithScheme(solved, solved.valueFunction.scheme ?? []);
  // Compiling may take all the time that exploring has, so it comes first.
  if (isFactored(solved)) compileUpdate(solved.model, solved.valueFunction.scheme ?? [], NO_DEADLINE);
  const graphBy = (monitor: MonitorOptions): PolicyGraph => ({
    ...explored(policy, startsOf(policy, monitor, options.unreached), options.maxNodes, deadline()),
    isProjected: monitor.kind !== 'exact',
  });
  return (isFactored(solved) ? null : unlessTooLarge(() => graphBy({ kind: 'exact' }))) ?? graphBy(PROJECTED);
}

function startsOf(policy: Policy, monitor: MonitorOptions, unreached: boolean): Lead[] {
  const { model } = policy;
  const starts = possibleStarts(model).map(({ percept, probability }) => ({
    weight: probability,
    origin: null,
    isStart: true,
    follow: () => firstIntention(policy, agentBelief(policy, monitor, { visible: percept })),
  }));
  if (!unreached) return starts;
  const { visible } = starts[0].follow().belief;
  // Under the uniform belief, all that can ever be seen has a positive probability.
  const open = firstIntention(
    policy,
    agentBelief(policy, monitor, { visible, initial: uniformBelief(model, visible) }),
  );
  const others = setAt(policy, open).vectors.map((_, intended) => ({ ...open, intended }));
  return [...starts, ...others.map((intention) => ({ weight: 1e-3, origin: null, follow: () => intention }))];
}

function explored(
  policy: Policy,
  leads: Lead[],
  maxNodes: number,
  deadline: Deadline,
): Omit<PolicyGraph, 'isProjected'> {
  const { model } = policy;
  const nodes: PolicyNode[] = [];
  const numbers = new Map<string, number>();
  const edges = new Map<string, PolicyEdge>();
  const followed = new Set<string>();
  const taken = new Set<string>();
  let isSampled = false;
  const ordered = (): Lead[] => leads.sort((a, b) => a.weight - b.weight);

  const random = seededRandom(0);
  const drawn = ({ belief, action }: Decision): LikelyPercept[] =>
    Array.from({ length: DRAWN_OPTIONS }, () => ({
      percept: drawnPercept(model, belief, policy.valueFunction.scheme ?? [], model.actions[action], random),
      probability: 1 / DRAWN_OPTIONS,
    }));

  const reach = ({ origin, isStart = false }: Lead, { stage, set, intended: index }: Intention): number | null => {
    const key = `${stage} ${set} ${index}`;
    if (!numbers.has(key)) {
      if (nodes.length === maxNodes) return null;
      const { action } = setAt(policy, { stage, set }).vectors[index];
      numbers.set(key, nodes.push({ stage, set, index, action, isStart, isCut: false }) - 1);
    } else if (origin !== null && !edges.has(`${origin.node} ${numbers.get(key)}`)) {
      if (edges.size >= EDGES_PER_NODE * maxNodes) return null;
    }
    const to = numbers.get(key)!;
    nodes[to].isStart ||= isStart;
    if (origin === null) return to;
    const edge = lookUpOrMake(edges, `${origin.node} ${to}`, () => ({
      from: origin.node,
      to,
      labels: new Set<string>(),
    }));
    edge.labels.add(origin.label);
    taken.add(origin.key);
    return to;
  };

  ordered();
  for (let step = 0; leads.length > 0 && step < STEPS_PER_NODE * maxNodes; step++) {
    if (step > 0 && isExpired(deadline)) break;
    const lead = leads.pop()!;
    const intention = lead.follow();
    const node = reach(lead, intention);
    if (node === null && lead.origin !== null) nodes[lead.origin.node].isCut = true;
    if (node === null || isLast(intention)) continue;
    const blocks = intention.belief.byColumn(setAt(policy, intention));
    const situation = `${node} ${Array.from(intention.belief.visible)} ${blocks.map((mass) => Math.round(1e3 * mass))}`;
    if (followed.has(situation)) continue;
    followed.add(situation);
    const decision: Decision = { ...intention, executed: intention.intended, action: nodes[node].action };
    const action = model.actions[decision.action];
    const isListed = canList(model, perceivedSlots(model, action));
    const options = isListed ? likeliestFirst(possiblePercepts(intention.belief.network!, action)) : drawn(decision);
    const nameOf = isListed ? perceptNamer(model, action, options, 'terse') : () => '';
    if (!isListed || options.length > MAX_OPTIONS) nodes[node].isCut = true;
    isSampled ||= !isListed;
    for (const { percept, probability } of options.slice(0, MAX_OPTIONS)) {
      leads.push({
        // Certain steps lose a little weight too, so that a long chain of them does not keep all else waiting.
        weight: lead.weight * probability * 0.95,
        origin: { node, label: nameOf(percept), key: `${node} ${perceptKey(model, action, percept)}` },
        follow: () => nextIntention(policy, decision, percept),
      });
    }
    ordered();
  }
  for (const { origin } of leads) if (origin && !taken.has(origin.key)) nodes[origin.node].isCut = true;
  return { nodes, edges: [...edges.values()], isSampled };
}
