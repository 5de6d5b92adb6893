import type { AstNode } from 'langium';
import type { Diagram } from '../../model/diagram-store.ts';
import { type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import type { Bindings } from '../check/bind.ts';
import type { Issues } from '../findings.ts';
import type * as ast from '../generated/ast.ts';
import type { Row, Scalar } from '../syntax/rows.ts';
import type { Work } from '../work.ts';
import type { RandomNumber } from './random-numbers.ts';
import type { Diagrams, Fault } from './values.ts';

export interface Domain {
  readonly values: readonly Scalar[];
  readonly positions: ReadonlyMap<Scalar, number>;
}

/** One variable of the model: a declared one, or a member of a family. */
export interface Member {
  readonly name: string;
  readonly declaration: ast.Variable;
  /** What stands in its brackets. */
  readonly tuple: readonly Scalar[];
  readonly domain: Domain;
  /** Among the states, or among the observations. */
  readonly index: number;
}

export interface Family {
  /** Empty for a single variable. */
  readonly indices: readonly Domain[];
  /** The last index runs fastest. */
  readonly members: readonly Member[];
}

/** What is known of a file while it is lowered. */
export interface Lowering {
  readonly text: string;
  readonly bindings: Bindings;
  readonly issues: Issues;
  readonly work: Work;
  readonly rows: ReadonlyMap<ast.PlainTable, readonly Row[]>;

  readonly constants: Map<ast.Constant, Scalar | Fault>;
  readonly domains: Map<ast.Domain, Domain>;
  readonly families: Map<ast.Variable, Family>;
  readonly states: Member[];
  readonly observations: Member[];
  /** For each `if`, `case` and table that was evaluated, its branches or rows that can be taken. */
  readonly taken: Map<AstNode, Set<number>>;
}

/** The values of indices and parameters, the innermost first. */
export type Scope =
  | null
  | { readonly declaration: ast.Index; readonly value: Scalar; readonly outer: Scope }
  | { readonly declaration: ast.Parameter; readonly diagram: Diagram; readonly outer: Scope };

/** What an expression is for, which decides the variables that it may read. */
export type Purpose = 'constant' | 'initial' | 'condition' | 'transition' | 'sensor' | 'reward';

/** Where an expression is evaluated. */
export interface Site {
  readonly lowering: Lowering;
  readonly diagrams: Diagrams;
  /** Results of definitions within this line, by their arguments. */
  readonly calls: Map<ast.Definition, Map<string, Diagram>>;
  /** The draws and sums of draws within this line, by a key that equal ones share. */
  readonly randomNumbers: Map<string, RandomNumber>;
  readonly purpose: Purpose;
  readonly scope: Scope;
  /** Within a primed definition, where every state variable is read at its next value. */
  readonly primed: boolean;
}

export function memberAt({ states, observations }: Lowering, slot: Slot): Member {
  return (slotKind(slot) === 'observation' ? observations : states)[slotVariable(slot)];
}

export function slotName(lowering: Lowering, slot: Slot): string {
  return memberAt(lowering, slot).name + (slotKind(slot) === 'next' ? "'" : '');
}

export function isObservation({ $container }: ast.Variable): boolean {
  return $container.kind === 'observation';
}

export function markTaken({ taken }: Lowering, node: AstNode, branch: number): void {
  taken.set(node, (taken.get(node) ?? new Set<number>()).add(branch));
}
