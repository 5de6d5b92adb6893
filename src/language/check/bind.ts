// Decides what each name means. It also runs on the partial tree of a file with syntax errors, for the editor.

import { type AstNode, AstUtils } from 'langium';
import { LIMITS } from '../../support/limits.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { grouped } from '../../support/words.ts';
import { BUILTINS } from '../builtins.ts';
import type { Issues } from '../findings.ts';
import * as ast from '../generated/ast.ts';
import { nameSpan, propertySpan, spanOf } from '../syntax/spans.ts';
import { reportUnknown } from '../unknown-names.ts';
import { type Choices, expectedChoices } from './choices.ts';
import { adviceOnWord, loopInBraces } from './misused-words.ts';
import { byName, collectNames, type Global, type Local, localsAt, type Names, nodesOf } from './names.ts';
import { reportUnknownCall } from './unknown-calls.ts';

/** A literal is a named value, and a string is a built-in function. */
export type Meaning = Global | Local | ast.Literal | string;

export interface Bindings extends Names {
  /** Every node of the file, parents first. */
  readonly nodes: readonly AstNode[];
  readonly meanings: ReadonlyMap<ast.Reference, Meaning>;
}

export function bind(source: ast.Source, issues: Issues): Bindings {
  const nodes = nodesOf(source);
  const names = collectNames(source, nodes, issues);
  const meanings = new Map<ast.Reference, Meaning>();
  const crowded = nodes.find(
    (node) => node.$containerIndex === LIMITS.parameters && (ast.isParameter(node) || ast.isIndex(node)),
  );
  if (crowded !== undefined) {
    issues.add(
      'limit',
      spanOf(crowded),
      `This passes the limit of ${grouped(LIMITS.parameters)} parameters or indices.`,
    );
    return { ...names, nodes, meanings };
  }
  const unknown: ast.Reference[] = [];
  for (const node of nodes) {
    if (ast.isReference(node) && node.name !== undefined) {
      const meaning = resolve(node, names);
      if (meaning === undefined) unknown.push(node);
      else meanings.set(node, meaning);
    } else if (ast.isLoop(node)) byName(node.indices, issues);
    else if (ast.isDefinition(node)) byName(node.parameters, issues);
    else if (ast.isRequirement(node)) checkSchemeName(node, names, issues);
    else if (ast.isLiteral(node) && node.$container.$container?.$type === 'Membership')
      checkMember(node, names, issues);
  }
  for (const reference of distinctMistakes(unknown)) reportUnresolved(reference, names, issues);
  return { ...names, nodes, meanings };
}

/** Whether the grammar asks for a variable here, rather than for any expression. */
export function isVariablePlace({ $containerProperty }: ast.Reference): boolean {
  return ['target', 'columns', 'variables', 'variable'].includes($containerProperty!);
}

/** A parameter or index comes first, then a value of the variable at hand, and then what the file declares. */
function resolve(reference: ast.Reference, names: Names): Meaning | undefined {
  const { name } = reference;
  const local = localsAt(reference).find((candidate) => candidate.name === name);
  const global = names.globals.get(name);
  const builtin = BUILTINS.has(name) ? name : undefined;
  if (!mayBeValue(reference)) {
    // A constant may be called `max`, and `max(a, b)` still work.
    const callable = reference.called ? (ast.isDefinition(global) ? global : builtin) : undefined;
    return callable ?? (isVariablePlace(reference) ? (global ?? local) : (local ?? global));
  }
  const choices = expectedChoices(reference, names);
  const value = names.values.get(name);
  return local ?? (choices?.names.has(name) ? value : (global ?? (choices ? undefined : value) ?? builtin));
}

function mayBeValue(reference: ast.Reference): boolean {
  return !isVariablePlace(reference) && !reference.called && !reference.primed && reference.indices.length === 0;
}

/** The first use of each name in each line. Braces that hold a loop are one mistake, whatever else is in them. */
function distinctMistakes(unknown: readonly ast.Reference[]): ast.Reference[] {
  const loops = new Set<AstNode | undefined>(unknown.map(loopInBraces).filter((braces) => braces !== undefined));
  const seen = new Map<AstNode | undefined, Set<string>>();
  const isLine = (node: AstNode): node is AstNode => ast.isStatement(node) || ast.isDeclaration(node);
  return unknown
    .toSorted((a, b) => spanOf(a).start - spanOf(b).start)
    .filter((reference) => {
      if (!loopInBraces(reference) && loops.has(AstUtils.getContainerOfType(reference, ast.isWeights))) return false;
      const earlier = lookUpOrMake(seen, AstUtils.getContainerOfType(reference, isLine), () => new Set<string>());
      return !earlier.has(reference.name) && earlier.add(reference.name);
    });
}

function reportUnresolved(reference: ast.Reference, names: Names, issues: Issues): void {
  const locals = localsAt(reference);
  const choices = mayBeValue(reference) ? expectedChoices(reference, names) : undefined;
  if (choices === undefined) reportUnknownName(reference, names, locals, issues);
  else if (names.values.has(reference.name)) reportUnknownValue(reference, choices, [], issues);
  else
    reportUnknownValue(reference, choices, [...locals.map((l) => l.name), ...names.globals.keys(), 'uniform'], issues);
}

function reportUnknownName(reference: ast.Reference, names: Names, locals: readonly Local[], issues: Issues): void {
  const globals = (...types: Global['$type'][]): string[] =>
    [...names.globals.values()].filter(({ $type }) => types.includes($type)).map(({ name }) => name);
  const known = (): string[] => {
    if (isVariablePlace(reference) || reference.indices.length > 0) return globals('Variable');
    if (reference.primed) return globals('Variable', 'Definition');
    if (ast.isRange(reference.$container) && reference.$container.to === undefined) {
      return ['bool', ...globals('Variable', 'Constant')];
    }
    return [...locals.map(({ name }) => name), ...names.globals.keys(), ...names.values.keys(), ...LITERAL_WORDS];
  };
  const [{ name }, span] = [reference, nameSpan(reference)];
  if (!issues.wants('unknown-name', span)) return;
  const advice = adviceOnWord(reference, known);
  if (advice !== undefined) issues.add('unknown-name', span, `${name} is not declared. ${advice}`);
  else if (reference.called) reportUnknownCall(reference, names, issues);
  else reportUnknown(issues, 'unknown-name', { name, span, known }, `${name} is not declared.`);
}

const LITERAL_WORDS = ['true', 'false', 'uniform'];

function reportUnknownValue(
  node: ast.Reference | ast.Literal,
  choices: Choices,
  others: string[],
  issues: Issues,
): void {
  const unknown = { name: node.name!, span: nameSpan(node), known: () => [...choices.names, ...others] };
  reportUnknown(issues, 'unknown-value', unknown, `${node.name} is not a value of ${choices.owner}.`);
}

function checkMember(literal: ast.Literal, names: Names, issues: Issues): void {
  const { name } = literal;
  if (name === undefined) return;
  const choices = expectedChoices(literal.$container, names) ?? {
    owner: 'any variable',
    names: new Set(names.values.keys()),
  };
  if (!choices.names.has(name)) reportUnknownValue(literal, choices, [], issues);
}

function checkSchemeName(requirement: ast.Requirement, { schemes }: Names, issues: Issues): void {
  const name = requirement.scheme;
  if (name === undefined || schemes.has(name)) return;
  const unknown = { name, span: propertySpan(requirement, 'scheme'), known: () => schemes.keys() };
  reportUnknown(issues, 'unknown-name', unknown, `No scheme is called ${name}.`);
}
