// RDDL as it is written (Sanner 2010, with the additions of rddlsim and pyRDDLGym).

import type { Span } from '../../../support/finding.ts';
import type { Word } from '../../reading/token-stream.ts';

export type Name = Word;

/** `?x : computer`. */
export interface Binding {
  readonly variable: Name;
  readonly type: Name;
}

/** One arm of `switch` or `Discrete`. A null label is `default`, and a null value is `otherwise`. */
export interface Arm {
  readonly label: Expression | null;
  readonly value: Expression | null;
}

export interface Literal extends Span {
  readonly kind: 'literal';
  readonly type: 'bool' | 'int' | 'real';
  readonly value: number;
}

/** A fluent with its arguments, or an object, or a member of an enumeration with its `@`. */
export interface Reference extends Span {
  readonly kind: 'reference';
  readonly name: Name;
  readonly isPrimed: boolean;
  readonly operands: readonly Expression[];
}

/** An operator, a function such as `exp[…]`, `if`, or a distribution that takes plain arguments. */
export interface Call extends Span {
  readonly kind: 'call';
  readonly name: Name;
  readonly operands: readonly Expression[];
}

export interface Aggregate extends Span {
  readonly kind: 'aggregate';
  readonly name: Name;
  readonly bindings: readonly Binding[];
  readonly body: Expression;
}

export interface Switch extends Span {
  readonly kind: 'switch';
  readonly selector: Expression;
  readonly arms: readonly Arm[];
}

export interface Discrete extends Span {
  readonly kind: 'discrete';
  readonly name: Name;
  readonly type: Name;
  readonly arms: readonly Arm[];
}

export type Expression =
  Literal | Reference | Call | Aggregate | Switch | Discrete | (Name & { readonly kind: 'variable' });

export interface TypeDeclaration {
  readonly name: Name;
  /** `object`, another type of objects, or the members of an enumeration. */
  readonly definition: Name | Name[];
}

export type Role =
  'non-fluent' | 'state-fluent' | 'action-fluent' | 'observ-fluent' | 'interm-fluent' | 'derived-fluent';

export interface FluentDeclaration {
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly role: Role;
  readonly range: Name;
  readonly default: Expression | null;
}

/** A conditional probability function, or a line of `init-state` or `non-fluents`. */
export interface Equation {
  readonly target: Reference;
  readonly value: Expression;
}

export interface ObjectList {
  readonly type: Name;
  readonly objects: readonly Name[];
}

export interface DomainBlock {
  readonly kind: 'domain';
  readonly name: Name;
  readonly types: TypeDeclaration[];
  readonly objects: ObjectList[];
  readonly fluents: FluentDeclaration[];
  readonly cpfs: Equation[];
  reward?: Expression;
  /** Preconditions, invariants and state-action constraints. What each is follows from what it reads. */
  readonly constraints: Expression[];
  readonly terminations: Expression[];
}

/** A `non-fluents` block is an instance with fewer parts. */
export interface InstanceBlock {
  readonly kind: 'instance' | 'non-fluents';
  readonly name: Name;
  domain?: Name;
  nonFluentsBlock?: Name;
  readonly objects: ObjectList[];
  readonly nonFluents: Equation[];
  readonly initialState: Equation[];
  concurrency?: Literal;
  horizon?: Literal;
  discount?: Literal;
  readonly terminations: Expression[];
}

export type Block = DomainBlock | InstanceBlock;
