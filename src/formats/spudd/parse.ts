import { slotKind } from '../../model/slot.ts';
import { LIMITS } from '../../support/limits.ts';
import { suggestion } from '../../support/names.ts';
import { quote } from '../../support/words.ts';
import type { Stated } from '../reading/assemble.ts';
import type { Axis } from '../reading/axis.ts';
import { dereference, type Expression } from '../reading/expression.ts';
import { type Findings, refuse, refuseSize } from '../reading/findings.ts';
import { parseNumber, resemblesNumber } from '../reading/numbers.ts';
import { Scanner, type Token } from '../reading/scanner.ts';
import { type Declarations, readDeclarations, takeName } from './declarations.ts';
import { readExpression, type Scope } from './trees.ts';

export interface SpuddAction {
  readonly name: Token;
  /** By primed variable, next values and observations alike. */
  readonly tables: Map<Axis, { readonly label: Token; readonly expression: Expression }>;
  /** Whether it comes after `unnormalised`, so that its rows are rescaled. */
  readonly isWeights: boolean;
  cost?: Expression;
}

export interface SpuddFile extends Declarations {
  readonly actions: Map<string, SpuddAction>;
  isUnnormalised: boolean;
  init?: Expression;
  reward?: Expression;
  discount?: Stated;
  horizon?: Stated;
  tolerance?: Stated;
}

const KEYWORDS = ['dd', 'action', 'init', 'reward', 'discount', 'horizon', 'tolerance', 'unnormalised', 'unnormalized'];

/** Reads every statement. One that has an error is reported and skipped. */
export function parseSpudd(text: string, findings: Findings): SpuddFile {
  const scanner = new Scanner(text, '()[]*#');
  const declarations = readDeclarations(scanner);
  const file: SpuddFile = { ...declarations, actions: new Map(), isUnnormalised: false };
  const scope: Scope = { ...declarations, scanner, findings, diagrams: new Map() };
  while (!scanner.atEnd) {
    const isAction = scanner.token.text === 'action';
    if (findings.attempt(() => (readStatement(scope, file), true))) continue;
    const keywords = isAction ? ['action'] : KEYWORDS;
    while (!scanner.atEnd && !atStatement(scanner, keywords)) scanner.take();
  }
  return file;
}

function atStatement({ previous, token }: Scanner, keywords: readonly string[]): boolean {
  return (keywords.includes(token.text) && previous.text !== '(') || ['endaction', 'enddd'].includes(previous.text);
}

function readStatement(scope: Scope, file: SpuddFile): void {
  const { scanner } = scope;
  const keyword = scanner.take();
  const name = keyword.text;
  if (name === 'dd') readDefinition(scope);
  else if (name === 'action') readAction(scope, file);
  else if (name === 'unnormalised' || name === 'unnormalized') file.isUnnormalised = true;
  else if (!KEYWORDS.includes(name)) {
    const hint = suggestion(name, KEYWORDS) || ` Expected one of ${KEYWORDS.slice(0, -1).join(', ')}.`;
    refuse('unknown-statement', `${quote(name)} starts no statement of SPUDD.${hint}`, keyword);
  } else if (name === 'init' || name === 'reward') {
    if (name in file) refuse('duplicate', `"${name}" was already given.`, keyword);
    file[name] = readExpression(scope);
  } else {
    if (name in file) scope.findings.warn('repeated', `"${name}" was already given. This one replaces it.`, keyword);
    file[name as 'discount' | 'horizon' | 'tolerance'] = { value: readConstant(scope), span: scanner.since(keyword) };
  }
}

/** A bare number, or a diagram that is one. */
function readConstant(scope: Scope): number {
  if (scope.scanner.token.text !== '(') {
    const word = scope.scanner.word('a number');
    return parseNumber(word.text, word);
  }
  const written = readExpression(scope);
  const constant = dereference(written);
  return constant.kind === 'number' ? constant.value : refuse('number', 'Expected one number here.', written);
}

function readDefinition(scope: Scope): void {
  const { scanner, diagrams, findings } = scope;
  const name = takeName(scanner, 'the name of a diagram');
  if (diagrams.has(name.text)) {
    findings.warn(
      'redefined-diagram',
      `${name.text} has a meaning already, which this one replaces from here on.`,
      name,
    );
  }
  // Should the definition fail, its uses are not errors as well.
  let definition: Expression = { kind: 'number', value: 0, start: name.start, end: name.end };
  try {
    definition = dereference(readExpression(scope));
  } finally {
    diagrams.set(name.text, definition);
  }
  scanner.expect('enddd');
}

function readAction(scope: Scope, file: SpuddFile): void {
  const { scanner } = scope;
  const name = takeName(scanner, 'the name of an action');
  if (file.actions.has(name.text)) refuse('duplicate', `There is already an action ${name.text}.`, name);
  const action: SpuddAction = { name, tables: new Map(), isWeights: file.isUnnormalised };
  file.actions.set(name.text, action);
  refuseSize('actions', file.actions.size, LIMITS.actions, name);
  refuseSize('tables (actions times variables)', file.actions.size * file.current.length, LIMITS.tables, name);
  if (resemblesNumber(scanner.token.text) && scanner.peek().text !== '(') {
    refuse(
      'old-dialect',
      `A cost after the action's name belongs to SPUDD's older dialect: write "cost (${scanner.token.text})" before "endaction".`,
      scanner.token,
    );
  }
  while (!scanner.accept('endaction')) {
    if (scanner.accept('observe')) {
      while (!scanner.accept('endobserve')) readTable(scope, action, 'observation');
    } else if (
      scanner.token.text === 'cost' &&
      (!scope.axes.has('cost') || action.tables.has(scope.axes.get("cost'")!))
    ) {
      if (action.cost !== undefined) refuse('duplicate', `${name.text} has a cost already.`, scanner.token);
      scanner.take();
      action.cost = readExpression(scope);
    } else readTable(scope, action, 'next');
  }
}

function readTable(scope: Scope, action: SpuddAction, kind: 'next' | 'observation'): void {
  const { scanner, axes } = scope;
  const closing = kind === 'next' ? 'endaction' : 'endobserve';
  const expected = `${kind === 'next' ? 'a state variable, "observe", "cost"' : 'an observation variable'} or "${closing}"`;
  const axis = axes.get(`${scanner.token.text}'`);
  if (axis === undefined && [...KEYWORDS, 'endaction', 'cost'].includes(scanner.token.text))
    scanner.unexpected(expected);
  const label = takeName(scanner, expected);
  if (axis === undefined || slotKind(axis.slot) !== kind) {
    const labels = (kind === 'next' ? scope.next : (scope.observations ?? [])).map(({ name }) => name.slice(0, -1));
    const hint = axis
      ? ' Observations, and only they, stand between "observe" and "endobserve".'
      : suggestion(label.text, [...labels, closing, 'observe', 'cost']);
    refuse('unknown-name', `Expected ${expected}, but found ${quote(label.text)}.${hint}`, label);
  }
  if (action.tables.has(axis)) refuse('duplicate', `${action.name.text} has a table for ${label.text} already.`, label);
  action.tables.set(axis, { label, expression: readExpression(scope) });
}
