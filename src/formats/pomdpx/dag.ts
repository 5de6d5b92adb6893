// Parameters of type DD.

import { slotVariable } from '../../model/slot.ts';
import { suggestion } from '../../support/names.ts';
import { quote } from '../../support/words.ts';
import { type Axis, kindOf, valueIndex } from '../reading/axis.ts';
import { checkNesting, type Expression } from '../reading/expression.ts';
import { type Findings, refuse } from '../reading/findings.ts';
import { parseNumber } from '../reading/numbers.ts';
import { axisNamed, type Variables } from './variables.ts';
import { attribute, checkAttributes, childrenOf, type Element, onlyWord, required, spanOf, tagOf } from './xml.ts';

interface Scope {
  readonly variables: Variables;
  /** What <Var> and <Parent> list, by the names used there. */
  readonly listed: ReadonlyMap<string, Axis>;
  readonly templates: ReadonlyMap<string, Element>;
  /** Null while a template is being read. */
  readonly expanded: Map<string, Expression | null>;
  readonly findings: Findings;
}

export function readDag(
  parameter: Element,
  listed: ReadonlyMap<string, Axis>,
  variables: Variables,
  findings: Findings,
): Expression {
  const children = childrenOf(parameter, ['DAG', 'SubDAGTemplate'], findings);
  const templates = new Map<string, Element>();
  for (const template of children.filter(({ name }) => name === 'SubDAGTemplate')) {
    const id = attribute(template, 'id');
    if (templates.has(id)) refuse('duplicate', `There is already a template ${quote(id)}.`, tagOf(template));
    templates.set(id, template);
  }
  const scope: Scope = { variables, listed, templates, expanded: new Map(), findings };
  const dag = readContent(required(children, 'DAG', parameter), scope, 0);
  for (const [id, template] of templates) {
    if (!scope.expanded.has(id))
      findings.warn('unused-template', `The template ${quote(id)} is never used.`, tagOf(template));
  }
  return dag;
}

/** What a <DAG>, an <Edge> or a template holds. */
function readContent(parent: Element, scope: Scope, depth: number): Expression {
  checkNesting(depth, tagOf(parent));
  const [element, extra] = childrenOf(parent, ['Node', 'Terminal', 'SubDAG'], scope.findings);
  if (element === undefined || extra !== undefined) {
    refuse('missing-element', `<${parent.name}> needs one <Node>, <Terminal> or <SubDAG>.`, tagOf(extra ?? parent));
  }
  if (element.name === 'Node') return readNode(element, scope, depth);
  if (element.name === 'SubDAG') return readSubDag(element, scope, depth);
  const word = onlyWord(element, 'one number');
  return { kind: 'number', value: parseNumber(word.text, word), ...spanOf(element) };
}

function readNode(node: Element, scope: Scope, depth: number): Expression {
  checkAttributes(node, ['var'], scope.findings);
  const axis = axisOf(node, scope);
  const children = new Map<number, Expression>();
  for (const edge of childrenOf(node, ['Edge'], scope.findings)) {
    checkAttributes(edge, ['val'], scope.findings);
    const value = valueIndex(axis, attribute(edge, 'val'), tagOf(edge));
    if (children.has(value))
      refuse('repeated-branch', `${axis.name} = ${axis.values[value]} has an edge already.`, tagOf(edge));
    children.set(value, readContent(edge, scope, depth + 1));
  }
  return { kind: 'branch', axis, children, ...spanOf(node) };
}

const SUB_DAG_TYPES = ['deterministic', 'persistent', 'uniform', 'template'];

function readSubDag(element: Element, scope: Scope, depth: number): Expression {
  checkAttributes(element, ['type', 'var', 'val', 'idref'], scope.findings);
  childrenOf(element, [], scope.findings);
  const type = attribute(element, 'type');
  const span = spanOf(element);
  if (!SUB_DAG_TYPES.includes(type)) {
    const hint = suggestion(type, SUB_DAG_TYPES) || ` The types are ${SUB_DAG_TYPES.join(', ')}.`;
    refuse('syntax', `There is no <SubDAG> of type ${quote(type)}.${hint}`, span);
  }
  if (type === 'template') return { kind: 'reference', target: expandTemplate(element, scope, depth), ...span };
  const axis = axisOf(element, scope);
  if (type === 'uniform') return { kind: 'number', value: 1 / axis.values.length, ...span };
  if (type === 'deterministic') {
    const value = valueIndex(axis, attribute(element, 'val'), span);
    return { kind: 'branch', axis, children: new Map([[value, { kind: 'number', value: 1, ...span }]]), ...span };
  }
  if (kindOf(axis) !== 'next') {
    refuse('syntax', `Only a state variable's vnameCurr can be persistent, and ${axis.name} is none.`, span);
  }
  return { kind: 'same', current: scope.variables.current[slotVariable(axis.slot)], next: axis, ...span };
}

function expandTemplate(use: Element, scope: Scope, depth: number): Expression {
  const { templates, expanded } = scope;
  const id = attribute(use, 'idref');
  const template = templates.get(id);
  if (template === undefined) {
    refuse(
      'unknown-name',
      `This <Parameter> has no template ${quote(id)}.${suggestion(id, [...templates.keys()])}`,
      spanOf(use),
    );
  }
  if (!expanded.has(id)) expanded.set(id, null).set(id, readContent(template, scope, depth + 1));
  return expanded.get(id) ?? refuse('cycle', `The template ${quote(id)} contains itself.`, spanOf(use));
}

function axisOf(element: Element, { listed, variables }: Scope): Axis {
  const name = attribute(element, 'var');
  const axis = listed.get(name);
  if (axis !== undefined) return axis;
  axisNamed(variables, name, tagOf(element));
  return refuse('parent', `${name} is tested here, but is listed in neither <Var> nor <Parent>.`, tagOf(element));
}
