// The monitor of a factored agent. It keeps a projection's numbers, and updates them by straight-line programs that
// are compiled once for each scheme. No percept is impossible to it. It is local in that each table hears only the
// evidence near it, which lets it run where the exact inference of ../inference is too wide.

import type { Approximation, Marginal } from '../../model/approximation.ts';
import { type Action, hiddenVariables, type Model, slotSize, valueCount, visibleVariables } from '../../model/model.ts';
import { currentSlot, slotKind } from '../../model/slot.ts';
import type { Assignment, Table } from '../../model/table.ts';
import { hasTerms, type VectorSet } from '../../model/value-function.ts';
import { maximum } from '../../model/vector-math.ts';
import { factoredProjection, restrictedTo } from '../../schemes/marginals.ts';
import type { Deadline } from '../../support/deadline.ts';
import { lookUpOrMake, lookUpRecent, oncePer } from '../../support/memo.ts';
import { approximatorOf } from '../approximations/approximator-of.ts';
import { summarized, summaryOf } from '../approximations/approximator.ts';
import { storedTables } from '../approximations/projection.ts';
import type { Belief } from '../belief.ts';
import { distributionOver, type Network } from '../inference/network.ts';
import { workspaceOf } from '../inference/workspace.ts';
import { type Percept, visibleAfter } from '../percept.ts';
import { projectedBelief } from '../projected.ts';
import { MISREADING, termProgram, updateProgram, type UpdateProgram } from './compiled-monitor.ts';
import { INSTRUCTION_LENGTH, type Program, registersFor, runProgram } from './program.ts';

/** A scheme of one model, with the programs that start from it. */
class CompiledScheme {
  readonly model: Model;
  readonly marginals: readonly Marginal[];
  readonly readers = new WeakMap<readonly Table<number>[], Program>();
  private readonly key: string;
  private readonly updates = new WeakMap<CompiledScheme, UpdateProgram>();

  constructor(model: Model, marginals: readonly Marginal[]) {
    this.model = model;
    this.marginals = restrictedTo(marginals, hiddenVariables(model));
    this.key = schemesOf(model).keyOf(marginals);
  }

  /** An agent that stays with its scheme keeps its programs, however many other schemes are met meanwhile. */
  followedBy(approximation: Approximation): CompiledScheme {
    const { marginals } = factoredProjection(approximation);
    return schemesOf(this.model).keyOf(marginals) === this.key ? this : compiledScheme(this.model, marginals);
  }

  updateInto(to: CompiledScheme, deadline?: Deadline): UpdateProgram {
    return lookUpOrMake(this.updates, to, () => updateProgram(this.model, this.marginals, to.marginals, deadline));
  }
}

/** Programs are large, and a search meets many schemes, so only the latest stay compiled. */
const SCHEMES_KEPT = 24;

const schemesOf = oncePer((model: Model) => ({
  latest: new Map<string, CompiledScheme>(),
  keyOf: oncePer((marginals: readonly Marginal[]) => restrictedTo(marginals, hiddenVariables(model)).join(';')),
}));

function compiledScheme(model: Model, marginals: readonly Marginal[]): CompiledScheme {
  const { latest, keyOf } = schemesOf(model);
  return lookUpRecent(latest, SCHEMES_KEPT, keyOf(marginals), () => new CompiledScheme(model, marginals));
}

const registersOf = oncePer(registersFor);
const actionIndices = oncePer((model: Model) => new Map(model.actions.map((action, index) => [action, index])));

/** The belief that a network holds, such as the initial one, before its first projection. */
export function localBelief(network: Network): Belief {
  const { model } = network.workspace;
  const exact = projectedBelief(network);
  const simplified = (approximation: Approximation): Belief => {
    const scheme = compiledScheme(model, factoredProjection(approximation).marginals);
    // Compiled now, so that no later decision waits for it.
    scheme.updateInto(scheme);
    return new ProjectedNumbers(scheme, beliefNumbers(network, scheme.marginals), network.evidence);
  };
  return { ...exact, simplified, updated: (action, percept) => localBelief(exact.updated(action, percept).network!) };
}

/** A scheme's update. Compiling it may take seconds, so a caller with a deadline does that before it runs an agent. */
export function compileUpdate(model: Model, marginals: readonly Marginal[], deadline?: Deadline): UpdateProgram {
  const scheme = compiledScheme(model, marginals);
  return scheme.updateInto(scheme, deadline);
}

/** The multiplications and divisions of one update, after the action that takes the most. */
export function updateOperations(model: Model, marginals: readonly Marginal[]): number {
  const [shared, ...own] = compileUpdate(model, marginals).parts.map(({ code }) => code.length / INSTRUCTION_LENGTH);
  return shared + maximum(own, 0);
}

/** A network's projection, in the order of `beliefLayout`. */
export function beliefNumbers(network: Network, marginals: readonly Marginal[]): Float64Array {
  const { model } = network.workspace;
  const visible = visibleVariables(model);
  const { numbers } = summarized(network, approximatorOf(model, { kind: 'projection', marginals }));
  const seen = visible.flatMap((variable) =>
    model.states[variable].values.map((_, value) => Number(value === network.evidence[currentSlot(variable)])),
  );
  return Float64Array.from([...numbers.flatMap((table) => [...table]), ...seen]);
}

class ProjectedNumbers implements Belief {
  readonly approximates = true;
  readonly visible: Assignment;
  private readonly scheme: CompiledScheme;
  private readonly numbers: Float64Array;
  private summary: Network | null = null;

  constructor(scheme: CompiledScheme, numbers: Float64Array, visible: Assignment) {
    this.scheme = scheme;
    this.numbers = numbers;
    this.visible = visible;
  }

  get network(): Network {
    const { model, marginals } = this.scheme;
    let end = 0;
    const tableOf = (variables: readonly number[]): Float64Array =>
      this.numbers.subarray(end, (end += valueCount(model, variables)));
    return (this.summary ??= summaryOf(
      model,
      approximatorOf(model, { kind: 'projection', marginals }),
      storedTables(model, marginals).map(({ given, heads }) => tableOf([...given, ...heads])),
      this.visible,
    ));
  }

  /** It is computed only once the next scheme is known. Read before that, it is projected as this belief is. */
  updated(action: Action, percept: Percept): Belief {
    const { model } = this.scheme;
    const visible = visibleVariables(model).length === 0 ? this.visible : visibleAfter(model, percept);
    const into = (scheme: CompiledScheme): Belief =>
      new ProjectedNumbers(
        scheme,
        runUpdate(model, this.scheme.updateInto(scheme), this.numbers, action, percept),
        visible,
      );
    let projected: Belief | undefined;
    const alike = (): Belief => (projected ??= into(this.scheme));
    return {
      visible,
      approximates: true,
      get network() {
        return alike().network;
      },
      simplified: (approximation) => {
        const scheme = this.scheme.followedBy(approximation);
        return scheme === this.scheme ? alike() : into(scheme);
      },
      updated: (next, seen) => alike().updated(next, seen),
      distribution: (table, count) => alike().distribution(table, count),
      byColumn: (set) => alike().byColumn(set),
    };
  }

  simplified(approximation: Approximation, set: VectorSet): Belief {
    return this.scheme.followedBy(approximation) === this.scheme
      ? this
      : localBelief(this.network).simplified(approximation, set);
  }

  distribution(table: Table<number>, count: number): Float64Array {
    return distributionOver(this.network, table, count);
  }

  byColumn(set: VectorSet): Float64Array {
    if (!hasTerms(set)) return this.distribution(set.partition, set.blockCount);
    const { model, marginals } = this.scheme;
    const program = lookUpOrMake(this.scheme.readers, set.terms, () =>
      termProgram(model, marginals, set.terms, set.blockCount),
    );
    registersOf(program).set(this.numbers);
    return runCounted(model, program, 0);
  }
}

function runUpdate(
  model: Model,
  program: UpdateProgram,
  numbers: Float64Array,
  action: Action,
  percept: Percept,
): Float64Array {
  const registers = registersOf(program);
  const part = program.partOf[actionIndices(model).get(action)!];
  const run = (unseen: number): Float64Array => {
    let end = numbers.length;
    for (const slot of program.seenSlots) {
      const start = end;
      end += slotSize(model, slot);
      // A visible variable's value is stored as it is seen, so it is never doubted.
      for (let at = start; at < end; at++) registers[at] = slotKind(slot) === 'observation' ? unseen : 0;
      registers[start + percept[slot]] = 1;
    }
    return runCounted(model, program, part);
  };
  registers.set(numbers);
  const outputs = run(0);
  return (outputs.includes(0, program.numberCount) ? run(MISREADING) : outputs).subarray(0, program.numberCount);
}

/** Runs a part of the program, and counts its work. */
function runCounted(model: Model, program: Program, part: number): Float64Array {
  const { parts } = program;
  workspaceOf(model).work +=
    (parts[0].code.length + (part > 0 ? parts[part].code.length : 0)) / 2 + parts[part].outputs.length;
  return runProgram(program, part, registersOf(program));
}
