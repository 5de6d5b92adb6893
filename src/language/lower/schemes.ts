import type { Approximation, Marginal, TreeNode } from '../../model/approximation.ts';
import type { StateVariable } from '../../model/model.ts';
import { isPractical, practicalCover } from '../../schemes/junction-tree.ts';
import { correlations } from '../../schemes/marginals.ts';
import { quoteName } from '../../support/names.ts';
import { scalarOf } from '../check/domain-types.ts';
import { type Issues, LimitError, replacement } from '../findings.ts';
import type * as ast from '../generated/ast.ts';
import { LIMITS, limitText } from '../limits.ts';
import { spanOf } from '../syntax/spans.ts';
import { reportUnknown } from '../words.ts';
import type { Scope } from './context.ts';

/** How a scheme's names are found: in its own file, or in a model that was read from elsewhere. */
export interface SchemeContext {
  readonly issues: Issues;
  readonly states: readonly StateVariable[];
  readonly turnsOf: (loop: ast.Loop) => Scope[];
  /** The state variables that a reference names: all of a family if it has no index, and none after an error. */
  readonly variablesOf: (reference: ast.Reference, scope: Scope) => number[];
  /** The variable as a scheme would name it. */
  readonly spell: (variable: number) => string;
}

export function lowerScheme(context: SchemeContext, body: ast.SchemeBody): Approximation {
  if (body.$type === 'Tree') return { kind: 'tree', root: lowerSplit(context, body.root, []) };
  const written: Marginal[] = [];
  for (const { loop, variables } of body.marginals) {
    for (const scope of loop === undefined ? [null] : context.turnsOf(loop)) {
      written.push(marginalOf(context, variables, scope));
      if (written.length > LIMITS.marginals) {
        throw new LimitError(`This scheme passes the limit of ${limitText('marginals')} marginals.`, spanOf(body));
      }
    }
  }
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
  issues.add(
    'scheme',
    spanOf(reference),
    `${states[visible].name} is visible, so the agent always knows it. Leave it out of the scheme.`,
  );
  return [];
}

function marginalOf(context: SchemeContext, references: readonly ast.Reference[], scope: Scope): Marginal {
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

function reportImpractical(
  { issues, spell }: SchemeContext,
  body: ast.Projection,
  marginals: readonly Marginal[],
): void {
  const cover = correlations(practicalCover(marginals))
    .map((marginal) => `{${marginal.map(spell).join(', ')}}`)
    .join(' ');
  const shown = cover.length > LONGEST_SUGGESTION ? `${cover.slice(0, LONGEST_SUGGESTION)}…` : cover;
  const message =
    'These marginals overlap in a cycle, so they form no junction tree, and no belief can be rebuilt from them as a ' +
    `product. A practical scheme that keeps them all is ${shown}.`;
  issues.add(
    'impractical-scheme',
    spanOf(body),
    message,
    replacement(spanOf(body), cover, 'Use a practical scheme that keeps these marginals'),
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
  const children = new Map<string | null, TreeNode>();
  for (const branch of split.branches) {
    const key = branch.key === undefined ? null : String(scalarOf(branch.key));
    const span = spanOf(branch.key ?? branch);
    if (children.has(key))
      issues.add('duplicate', span, `This split already has a branch for ${key === null ? 'else' : quoteName(key)}.`);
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
    throw new LimitError(`This tree passes the limit of ${limitText('values')} leaves.`, spanOf(split.variable));
  }
  return node;
}

const leafCounts = new WeakMap<NonNullable<TreeNode>, number>();

/** An `else` is one subtree under many values, so a short text can have very many leaves. */
function countLeaves(node: TreeNode): number {
  if (node === null) return 1;
  if (!leafCounts.has(node))
    leafCounts.set(
      node,
      node.children.reduce((count, child) => count + countLeaves(child), 0),
    );
  return leafCounts.get(node)!;
}
