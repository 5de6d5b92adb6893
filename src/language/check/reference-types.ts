import { counted } from '../../support/words.ts';
import { BUILTINS } from '../builtins.ts';
import type * as ast from '../generated/ast.ts';
import { nameSpan, spanOf } from '../syntax/spans.ts';
import { isVariablePlace } from './bind.ts';
import { valueType } from './domain-types.ts';
import { arithmeticType, expectType, scalarType, type Type, typeOf, type Typing } from './types.ts';

export function typeOfReference(typing: Typing, reference: ast.Reference): Type {
  const meaning = typing.bindings.meanings.get(reference);
  if (meaning === undefined) return 'unknown';
  const kind = typeof meaning === 'string' ? 'Builtin' : meaning.$type;
  if (!checkForm(typing, reference, kind)) return 'unknown';
  if (typeof meaning === 'string') return typeOfBuiltin(typing, reference);
  switch (meaning.$type) {
    case 'Literal':
      return 'name';
    case 'Parameter':
      return typing.parameters.get(meaning) ?? 'unknown';
    case 'Index':
      return valueType(typing, meaning.domain);
    case 'Variable':
      return typeOfVariable(typing, reference, meaning);
    case 'Constant':
      return resultType(typing, meaning, []);
    case 'Definition': {
      const types = reference.arguments.map((argument) => typeOf(typing, argument));
      const { length } = meaning.parameters;
      return checkCount(typing, reference, length, length) ? resultType(typing, meaning, types) : 'unknown';
    }
  }
}

/** Whether the name may have the arguments, indices and prime that it has, and stand where it does. */
function checkForm({ issues }: Typing, reference: ast.Reference, kind: string): boolean {
  const { name, called, indices, primed } = reference;
  if (isVariablePlace(reference) && kind !== 'Variable') {
    issues.add('type', nameSpan(reference), `${name} is not a variable.`);
  } else if (called && kind !== 'Definition' && kind !== 'Builtin') {
    const advice = kind === 'Variable' ? ' An index goes in square brackets.' : '';
    issues.add('arguments', spanOf(reference), `${name} takes no arguments.${advice}`);
  } else if (indices.length > 0 && kind !== 'Variable') {
    const advice = kind === 'Definition' ? ' Arguments go in parentheses.' : '';
    issues.add('arguments', spanOf(reference), `${name} is not a family, so it takes no index.${advice}`);
  } else if (primed && kind !== 'Variable' && kind !== 'Definition') {
    issues.add('prime', spanOf(reference), `${name} is not a state variable, so it has no next value.`);
  } else return true;
  return false;
}

function checkCount({ issues }: Typing, reference: ast.Reference, least: number, most: number): boolean {
  const { length } = reference.arguments;
  if (length >= least && length <= most) return true;
  const wanted = `${most > least ? 'at least ' : ''}${counted(least, 'argument')}`;
  issues.add('arguments', spanOf(reference), `${reference.name} takes ${wanted}, not ${length}.`);
  return false;
}

function typeOfBuiltin(typing: Typing, reference: ast.Reference): Type {
  const { least, most, compute } = BUILTINS.get(reference.name)!;
  checkCount(typing, reference, least, most);
  if (compute !== undefined) return arithmeticType(typing, reference.arguments);
  for (const argument of reference.arguments) {
    if (reference.name === 'uniform') scalarType(typing, argument);
    else expectType(typing, argument, 'number');
  }
  return 'distribution';
}

function typeOfVariable(typing: Typing, reference: ast.Reference, variable: ast.Variable): Type {
  const { name, indices } = reference;
  const isWholeFamily = indices.length === 0 && reference.$container.$type === 'Marginal';
  if (indices.length === variable.indices.length) {
    indices.forEach((index, at) => expectType(typing, index, valueType(typing, variable.indices[at])));
  } else if (!isWholeFamily) {
    const wanted = counted(variable.indices.length, 'index', 'indices');
    const message =
      variable.indices.length === 0
        ? 'is not a family, so it takes no index'
        : `is a family with ${wanted}, but has ${indices.length} here`;
    typing.issues.add('arguments', spanOf(reference), `${name} ${message}.`);
  }
  return valueType(typing, variable.$container.domain);
}

/** A parameter that `types` leaves out is of unknown type. */
export function resultType(typing: Typing, declaration: ast.Constant | ast.Definition, types: readonly Type[]): Type {
  const known = typing.results.get(declaration) ?? new Map<string, Type>();
  typing.results.set(declaration, known);
  const key = types.join();
  if (!known.has(key)) {
    const declared = declaration.$type === 'Definition' ? declaration.parameters : [];
    const parameters = new Map(types.map((type, at) => [declared[at], type]));
    known.set(key, typeOf({ ...typing, parameters }, declaration.value));
  }
  return known.get(key)!;
}
