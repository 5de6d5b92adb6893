import { slotKind, slotVariable } from '../../model/slot.ts';
import { LIMITS } from '../../support/limits.ts';
import { suggestion } from '../../support/names.ts';
import { listed, quote } from '../../support/words.ts';
import { type Axis, valueIndex } from '../reading/axis.ts';
import { checkNesting, type Expression } from '../reading/expression.ts';
import { type Findings, refuse } from '../reading/findings.ts';
import { parseNumber, resemblesNumber } from '../reading/numbers.ts';
import type { Scanner, Token } from '../reading/scanner.ts';
import { type Declarations, takeName } from './declarations.ts';

export interface Scope extends Declarations {
  readonly scanner: Scanner;
  readonly findings: Findings;
  /** What `dd` has defined so far. */
  readonly diagrams: Map<string, Expression>;
}

export function readExpression(scope: Scope, depth = 0): Expression {
  const { scanner } = scope;
  const open = scanner.token;
  checkNesting(depth, open);
  if (scanner.accept('[')) return readOperation(scope, open, depth);
  if (!scanner.accept('(')) {
    scanner.unexpected(`a diagram, which opens with "(" or "[" even if it is one number or name`);
  }
  if (!scanner.token.isWord) scanner.unexpected('a number, a variable or the name of a diagram');
  if (resemblesNumber(scanner.token.text) && scanner.peek().text !== '(' && !scope.diagrams.has(scanner.token.text)) {
    const value = parseNumber(scanner.token.text, scanner.take());
    if (resemblesNumber(scanner.token.text)) {
      refuse(
        'old-dialect',
        `A leaf holds one number. Lists of probabilities belong to SPUDD's older dialect: branch on the primed variable instead.`,
        scanner.token,
      );
    }
    scanner.expect(')');
    return { kind: 'number', value, start: open.start, end: scanner.previous.end };
  }
  const name = takeName(scanner, 'a name');
  if (scanner.accept(')')) return { kind: 'reference', target: diagramNamed(scope, name), ...scanner.since(open) };
  if (!scope.axes.has(name.text) && (scope.diagrams.get(name.text) ?? builtIn(scope, name))) scanner.unexpected('")"');
  return readBranch(scope, axisNamed(scope, name), open, depth);
}

function readBranch(scope: Scope, axis: Axis, open: Token, depth: number): Expression {
  const { scanner, findings } = scope;
  const children = new Map<number, Expression>();
  while (scanner.accept('(')) {
    const label = takeName(scanner, `a value of ${axis.name}`);
    const value = valueIndex(axis, label.text, label);
    if (children.has(value)) {
      findings.warn(
        'repeated-branch',
        `${axis.name} = ${label.text} has a branch already, which this one replaces.`,
        label,
      );
    }
    children.set(value, readExpression(scope, depth + 1));
    scanner.expect(')');
  }
  if (!scanner.accept(')')) scanner.unexpected(`another branch of ${axis.name}, or ")"`);
  return { kind: 'branch', axis, children, start: open.start, end: scanner.previous.end };
}

function readOperation(scope: Scope, open: Token, depth: number): Expression {
  const { scanner } = scope;
  if (scanner.accept('#')) {
    const axis = axisNamed(scope, takeName(scanner, 'the variable to normalise over'));
    const operand = readExpression(scope, depth + 1);
    scanner.expect(']');
    return { kind: 'normalised', axis, operand, ...scanner.since(open) };
  }
  const kind = scanner.accept('+') ? 'sum' : scanner.accept('*') ? 'product' : scanner.unexpected('"+", "*" or "#"');
  const operands: Expression[] = [];
  while (scanner.token.text === '(' || scanner.token.text === '[') operands.push(readExpression(scope, depth + 1));
  if (!scanner.accept(']')) scanner.unexpected('another diagram, or "]"');
  return { kind, operands, ...scanner.since(open) };
}

function axisNamed({ axes }: Scope, name: Token): Axis {
  const axis = axes.get(name.text);
  if (axis !== undefined) return axis;
  const hint = axes.has(`${name.text}'`)
    ? ` Within a tree, an observation is primed: ${name.text}'.`
    : suggestion(name.text, axes.keys()) || ` The file declares ${listed([...axes.keys()])}.`;
  return refuse('unknown-name', `There is no variable ${quote(name.text)}.${hint}`, name);
}

function diagramNamed(scope: Scope, name: Token): Expression {
  const found = scope.diagrams.get(name.text) ?? builtIn(scope, name);
  if (found !== undefined) return found;
  if (scope.axes.has(name.text))
    refuse('syntax', `The variable ${name.text} needs a branch for at least one value.`, name);
  const known = [...scope.diagrams.keys(), ...scope.current.map((axis) => `SAME${axis.name}`)];
  const hint = suggestion(name.text, known) || ' A "dd" must be defined before it is used.';
  return refuse('unknown-name', `There is no diagram ${quote(name.text)}.${hint}`, name);
}

/** `SAMEx`, or a variable's name glued to one of its values, which is 1 where the primed variable has that value. */
function builtIn({ axes, next, diagrams }: Scope, name: Token): Expression | undefined {
  const { text, start, end } = name;
  const meanings: Expression[] = [];
  const current = text.startsWith('SAME') ? axes.get(text.slice(4)) : undefined;
  if (current !== undefined && slotKind(current.slot) === 'current') {
    meanings.push({ kind: 'same', current, next: next[slotVariable(current.slot)], start, end });
  }
  for (let split = 1; split < Math.min(text.length, LIMITS.name); split++) {
    const axis = axes.get(`${text.slice(0, split)}'`);
    const value = axis?.indices.get(text.slice(split));
    if (axis === undefined || value === undefined) continue;
    meanings.push({
      kind: 'branch',
      axis,
      children: new Map([[value, { kind: 'number', value: 1, start, end }]]),
      start,
      end,
    });
  }
  if (meanings.length > 1) {
    const readings = meanings.map((one) =>
      one.kind === 'branch' ? `a value of ${one.axis.name}` : `SAME of ${text.slice(4)}`,
    );
    refuse('ambiguous-name', `${quote(text)} could be ${readings.join(' or ')}. Write the tree out.`, name);
  }
  if (meanings.length === 1) diagrams.set(text, meanings[0]);
  return meanings[0];
}
