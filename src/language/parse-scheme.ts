import type { NamedScheme, Problem } from '../model/problem.ts';
import { FpomdpError } from '../support/errors.ts';
import { LIMITS } from '../support/limits.ts';
import { quoteName, spellName, suggestion } from '../support/names.ts';
import { excerpt, listed } from '../support/words.ts';
import { checkSchemeLoops } from './check/scheme-loops.ts';
import { Issues } from './findings.ts';
import type * as ast from './generated/ast.ts';
import type { Scope } from './lower/context.ts';
import { lowerScheme, type SchemeContext } from './lower/schemes.ts';
import { memberName } from './lower/variables.ts';
import { parse } from './module.ts';
import { lexemesIn, nameOf } from './syntax/scanner.ts';
import { spanOf, textOf } from './syntax/spans.ts';
import { reportSyntax } from './syntax/syntax-issues.ts';
import { A_DECLARATION } from './syntax/syntax-messages.ts';
import { Work } from './work.ts';

const FORMS =
  "Give the name of a declared scheme, marginals such as '{A, B} {B, C}', or a tree such as 'tree A { true => B }'.";

/**
 * The scheme that a user means by a text: one that the problem declares, or one written out as in a .fpomdp file.
 * The model may come from any format. Throws FpomdpError.
 */
export function parseScheme(text: string, problem: Problem): NamedScheme {
  const name = text.trim();
  const declared = problem.schemes.find((scheme) => scheme.name === name || quoteName(scheme.name) === name);
  if (declared !== undefined) return declared;
  if (!/^(\{|tree\s|for\s)/.test(name)) throw new FpomdpError(unknownScheme(name, problem));
  const issues = new Issues();
  const parsed = parse<ast.SchemeBody>(name, 'SchemeBody');
  reportSyntax(issues, parsed);
  const isMisspelt = issues.hasErrors;
  if (!isMisspelt && parsed.value.$type === 'Projection') checkSchemeLoops(parsed.value, issues);
  const approximation = issues.hasErrors
    ? null
    : lowerScheme(contextFor(problem, issues, new Work(parsed.value, 0)), parsed.value);
  if (approximation !== null && !issues.hasErrors) return { name, approximation };
  const message = issues
    .list()
    .find(({ severity }) => severity === 'error')!
    .message.replace(A_DECLARATION, 'another marginal or nothing');
  const advice = isMisspelt ? ' A name with signs or spaces in it goes in double quotes.' : '';
  throw new FpomdpError(`In the scheme ${excerpt(name)}: ${message}${advice}`);
}

function unknownScheme(name: string, { schemes }: Problem): string {
  const names = schemes.map((scheme) => scheme.name);
  if (names.length === 0) return `The model declares no scheme, so none is called ${excerpt(name)}. ${FORMS}`;
  return `No scheme is called ${excerpt(name)}.${suggestion(name, names, quoteName)} The model declares ${listed(names)}. ${FORMS}`;
}

function contextFor({ model }: Problem, issues: Issues, work: Work): SchemeContext {
  const names = model.states.map(({ name }) => name.normalize());
  return {
    issues,
    states: model.states,
    spell: (variable) => spellName(names[variable]),
    spend: (steps) => work.spend(steps),
    turnsOf: (loop) => plainTurnsOf(loop, issues),
    variablesOf(reference, scope) {
      const indices = reference.indices.map((index) => indexText(index, scope));
      const name = memberName(reference.name, indices);
      if (names.includes(name)) return [names.indexOf(name)];
      const family = names.flatMap((other, variable) => (other.startsWith(`${name}[`) ? [variable] : []));
      if (family.length > 0) return family;
      const advice = suggestion(name, names, spellName) || ` It has ${listed(names.map(spellName))}.`;
      issues.add('unknown-name', spanOf(reference), `${name} is not a state variable of the model.${advice}`);
      return [];
    },
  };
}

/** Without a file there are no constants, so a loop is as results print it: one index between two whole numbers. */
function plainTurnsOf(loop: ast.Loop, issues: Issues): Scope[] {
  const [declaration, ...others] = loop.indices;
  const ends = /^(-?\d{1,9})\.\.(-?\d{1,9})$/.exec(compactText(declaration.domain));
  if (ends === null || others.length > 0 || loop.filter !== undefined) {
    const message = 'Outside a .fpomdp file, a loop has one index that runs between two numbers: for i in 1..20.';
    issues.add('scheme', spanOf(loop), message);
    return [];
  }
  const [from, to] = [Number(ends[1]), Number(ends[2])];
  // One turn past the limit is enough for the scheme to be refused.
  const length = Math.min(to - from + 1, LIMITS.schemeEntries + 1);
  return Array.from({ length }, (_, at) => ({ declaration, value: from + at, outer: null }));
}

/** As the names of variables have it. In a loop over `i`, that is the number that `i`, `i + 1` or `i - 1` stands for. */
function indexText(index: ast.Expression, scope: Scope): string {
  const text = compactText(index);
  const [, name, offset = '0'] = /^(.*?)([+-]\d+)?$/su.exec(text)!;
  const isRunning = scope !== null && 'value' in scope && name === scope.declaration.name;
  return isRunning ? String(Number(scope.value) + Number(offset)) : text;
}

function compactText(node: ast.Expression | ast.Domain): string {
  return [...lexemesIn(textOf(node))].map(({ text }) => nameOf(text)).join('');
}
