// The last steps that all readers share, from checked tables to a problem.

import { persists } from '../../model/conditional.ts';
import { type Conditional, type Model, uniformOver } from '../../model/model.ts';
import { NO_BUDGET, type Overrides, type Problem, type SourceMap } from '../../model/problem.ts';
import { rebuiltTable } from '../../model/table-paths.ts';
import { constantTable, edgeCount, type Table, type TableRef } from '../../model/table.ts';
import type { Span } from '../../support/finding.ts';
import { LIMITS } from '../../support/limits.ts';
import { grouped, quote } from '../../support/words.ts';
import type { Axis } from './axis.ts';
import type { Findings } from './findings.ts';
import type { Spend } from './overlay.ts';

/** One table for each joint value of the action axes, the last fastest. Equal ones are the same object. */
export function splitByAction<Leaf>(table: Table<Leaf>, actions: readonly Axis[], spend: Spend): Table<Leaf>[] {
  let roots = [table.root];
  for (const { slot, values } of actions) {
    roots = roots.flatMap((ref) =>
      ref >= 0 && table.nodes[ref].slot === slot ? table.nodes[ref].children : values.map(() => ref),
    );
  }
  const parts = new Map<TableRef, Table<Leaf>>();
  for (const root of new Set(roots)) {
    const part = rebuiltTable(table, root, (ref) => table.leaves[~ref]);
    spend(edgeCount(part), actions[0].span);
    parts.set(root, part);
  }
  return roots.map((root) => parts.get(root)!);
}

/** Null if the variable keeps its value. */
export function unlessPersistent(table: Conditional, variable: number, size: number): Conditional | null {
  return size === 1 || persists(table, variable) ? null : table;
}

/** Null if the observation is uniform whatever the state. */
export function unlessUniform(table: Conditional, size: number): Conditional | null {
  const [{ values, probabilities }] = table.leaves;
  return table.root < 0 && values.length === size && probabilities.every((p) => p === probabilities[0]) ? null : table;
}

export function withoutZeros(terms: readonly Table<number>[]): Table<number>[] {
  return terms.filter(({ root, leaves }) => root >= 0 || leaves[0] !== 0);
}

export interface Stated {
  readonly value: number;
  readonly span: Span;
}

interface StatedTiming {
  readonly discount: Stated | undefined;
  readonly horizon?: Stated;
  /** How the format states a discount, such as `"discount: 0.95"`. */
  readonly example: string;
  /** Where to report what is missing. */
  readonly span: Span;
}

/** The discount and horizon after overrides, checked. It also refuses overrides of constants. */
export function settleTiming(
  timing: StatedTiming,
  overrides: Overrides,
  findings: Findings,
): Pick<Model, 'discount' | 'horizon'> {
  const discount = overrides.discount ?? timing.discount?.value;
  const horizon = overrides.horizon === undefined ? (timing.horizon?.value ?? null) : overrides.horizon;
  const span = timing.discount?.span ?? timing.span;
  if (discount === undefined) {
    findings.error(
      'missing-discount',
      `The file gives no discount. Add one, such as ${timing.example}, or pass --discount.`,
      span,
    );
  } else if (!(discount >= 0 && discount <= 1)) {
    findings.error('discount', `The discount must be between 0 and 1, but is ${discount}.`, span);
  } else if (discount === 1 && horizon === null) {
    const message =
      'With discount 1 and no horizon, the total reward need not be finite. To solve this model, pass a horizon (--horizon) or a lower discount.';
    findings.warn('undiscounted', message, span);
  }
  if (horizon !== null && !(Number.isInteger(horizon) && horizon >= 1 && horizon <= LIMITS.horizon)) {
    const message = `The horizon must be a whole number from 1 up to the limit of ${grouped(LIMITS.horizon)}, but is ${horizon}.`;
    findings.error('horizon', message, timing.horizon?.span ?? timing.span);
  }
  for (const name of Object.keys(overrides.constants ?? {})) {
    findings.error(
      'unknown-constant',
      `There is no constant ${quote(name)} to set: only .fpomdp and RDDL files have constants.`,
      timing.span,
    );
  }
  return { discount: discount ?? 1, horizon };
}

export function uniformStart(states: readonly Pick<Axis, 'values'>[]): Conditional[] {
  return states.map(({ values }) => constantTable(uniformOver(values.length)));
}

/** These formats name no model and declare no schemes. */
export function plainProblem(
  model: Omit<Model, 'name'>,
  declared: { model: Span } & Record<'states' | 'observations' | 'actions', readonly { readonly span: Span }[]>,
): { problem: Problem; sources: SourceMap } {
  // A span may be a whole token, which the source map must not keep alive.
  const bare = ({ start, end }: Span): Span => ({ start, end });
  return {
    problem: { model: { name: 'Model', ...model }, schemes: [], budget: NO_BUDGET, requirements: [] },
    sources: {
      model: bare(declared.model),
      states: declared.states.map(({ span }) => bare(span)),
      observations: declared.observations.map(({ span }) => bare(span)),
      actions: declared.actions.map(({ span }) => bare(span)),
      schemes: [],
      requirements: [],
    },
  };
}
