import type { Approximation, Marginal, TreeNode } from '../../model/approximation.ts';
import type { StateVariable } from '../../model/model.ts';
import { isPractical, practicalCover } from '../../schemes/junction-tree.ts';
import { correlations } from '../../schemes/marginals.ts';
import { LIMITS } from '../../support/limits.ts';
import { oncePer } from '../../support/memo.ts';
import { grouped } from '../../support/words.ts';
import { scalarOf } from '../check/domain-types.ts';
import { loopOf, marginalsOf } from '../check/scheme-loops.ts';
import { type Issues, LimitError, replacement } from '../findings.ts';
import type * as ast from '../generated/ast.ts';
import { spanOf } from '../syntax/spans.ts';
import { reportUnknown } from '../unknown-names.ts';
import { STEPS } from '../work.ts';
import type { Scope } from './context.ts';

/** How a scheme's names are found: in its own file, or in a model that was read from elsewhere. */
export interface SchemeContext {
  readonly issues: Issues;
  readonly states: readonly StateVariable[];
  readonly spend: (steps: number) => void;
  readonly turnsOf: (loop: ast.Loop) => Scope[];
  /** The state variables that a reference names: all of a family if it has no index, and none after an error. */
  readonly variablesOf: (reference: ast.Reference, scope: Scope) => number[];
  /** The variable as a scheme would name it. */
  readonly spell: (variable: number) => string;
}

export function lowerScheme(context: SchemeContext, body: ast.SchemeBody): Approximation {
  if (body.$type === 'Tree') return { kind: 'tree', root: lowerSplit(context, body.root, []) };
  const written: Marginal[] = [];
  let entries = 0;
  for (const marginal of marginalsOf(body)) {
    const loop = loopOf(marginal);
    for (const scope of loop === undefined ? [null] : context.turnsOf(loop)) {
      written.push(variablesIn(context, marginal.variables, scope));
      entries += Math.max(1, written.at(-1)!.length);
      if (entries > LIMITS.schemeEntries) {
        const message = `The marginals of this scheme pass the limit of ${grouped(LIMITS.schemeEntries)} variables in all.`;
        throw new LimitError(message, spanOf(body));
      }
    }
  }
  context.spend(STEPS.marginalPair * entries ** 2);
  const marginals = correlations(written);
  if (!isPractical(marginals)) reportImpractical(context, body, marginals);
  return { kind: 'projection', marginals };
}

function hiddenVariablesOf(context: SchemeContext, reference: ast.Reference, scope: Scope): number[] {
  const { issues, states } = context;
  if (reference.primed)
    issues.add('prime', spanOf(reference), 'A scheme is about the belief at any stage, so it takes no primes.');
  const variables = context.variablesOf(reference, scope);
  const visible = variables.find((variable) => states[variable].visible);
  if (visible === undefined) return variables;
  const complaint = `${states[visible].name} is visible, so the agent always knows it.`;
  if (reference.$container.$type === 'Split') {
    issues.add('scheme', spanOf(reference), `${complaint} A tree splits on hidden variables.`);
  } else issues.add('visible-in-scheme', spanOf(reference), `${complaint} It adds nothing to a marginal.`);
  return variables.filter((variable) => !states[variable].visible);
}

function variablesIn(context: SchemeContext, references: readonly ast.Reference[], scope: Scope): Marginal {
  const variables = new Set<number>();
  for (const reference of references) {
    for (const variable of hiddenVariablesOf(context, reference, scope)) {
      // In a loop, two indices may meet in some turn.
      if (variables.has(variable) && scope === null) {
        context.issues.add(
          'duplicate',
          spanOf(reference),
          `${context.states[variable].name} is already in this marginal.`,
        );
      }
      variables.add(variable);
    }
  }
  return [...variables].sort((a, b) => a - b);
}

/** Longer suggestions are offered only as a fix. */
const LONGEST_SUGGESTION = 300;

/** Finding a suggestion takes time up to the fourth power of the number of variables. */
const MOST_COVERED = 100;

const IMPRACTICAL =
  'These marginals overlap in a cycle, so they form no junction tree, and an agent cannot rebuild a belief from them.';

function reportImpractical(context: SchemeContext, body: ast.Projection, marginals: readonly Marginal[]): void {
  const { issues, spell } = context;
  const span = spanOf(body);
  const count = new Set(marginals.flat()).size;
  if (count > MOST_COVERED) {
    return issues.add(
      'impractical-scheme',
      span,
      `${IMPRACTICAL} Drop a marginal from each cycle, or join its variables in one.`,
    );
  }
  context.spend(count ** 3);
  const cover = correlations(practicalCover(marginals))
    .map((marginal) => `{${marginal.map(spell).join(', ')}}`)
    .join(' ');
  const shown = cover.length > LONGEST_SUGGESTION ? `${cover.slice(0, LONGEST_SUGGESTION)}…` : cover;
  const fix = replacement(span, cover, 'Use larger marginals that form no cycle');
  issues.add(
    'impractical-scheme',
    span,
    `${IMPRACTICAL} A scheme that keeps them all without a cycle is ${shown}.`,
    fix,
  );
}

function lowerSplit(context: SchemeContext, split: ast.Split, above: readonly number[]): TreeNode {
  if (split.variable === undefined) return null;
  const { issues, states } = context;
  const [variable, ...others] = hiddenVariablesOf(context, split.variable, null);
  if (variable === undefined) return null;
  const { name, values } = states[variable];
  if (others.length > 0)
    issues.add('scheme', spanOf(split.variable), 'A tree splits on one variable at a time, so give an index.');
  if (above.includes(variable))
    issues.add('scheme', spanOf(split.variable), `The tree has already split on ${name} above this.`);
  context.spend(values.length * (1 + STEPS.listItem * split.branches.length));
  const children = new Map<string | null, TreeNode>();
  for (const branch of split.branches) {
    const key = branch.key === undefined ? null : String(scalarOf(branch.key));
    const span = spanOf(branch.key ?? branch);
    if (children.has(key)) issues.add('duplicate', span, `This split already has a branch for ${key ?? 'else'}.`);
    if (key !== null && !values.includes(key)) {
      reportUnknown(
        issues,
        'unknown-value',
        { name: key, span, known: () => values },
        `${key} is not a value of ${name}.`,
      );
    }
    children.set(key, lowerSplit(context, branch.child, [...above, variable]));
  }
  const node = { variable, children: values.map((value) => children.get(children.has(value) ? value : null) ?? null) };
  if (countLeaves(node) > LIMITS.values) {
    throw new LimitError(`This tree passes the limit of ${grouped(LIMITS.values)} leaves.`, spanOf(split.variable));
  }
  return node;
}

/** An `else` is one subtree under many values, so a short text can have very many leaves. */
const countLeaves: (node: NonNullable<TreeNode>) => number = oncePer(({ children }) =>
  children.reduce((count, child) => count + (child === null ? 1 : countLeaves(child)), 0),
);
