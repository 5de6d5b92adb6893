import { excerpt } from '../../support/words.ts';
import { replacement } from '../findings.ts';
import type * as ast from '../generated/ast.ts';
import { propertySpan, spanOf, textOf } from '../syntax/spans.ts';
import { checkRange, typeOfDomain } from './domain-types.ts';
import { resultType } from './reference-types.ts';
import { checkSchemeLoops, loopOf, marginalsOf } from './scheme-loops.ts';
import { checkLoop, expectType, type Type, TYPE_WORDS, typeOf, type Typing } from './types.ts';

export function checkDeclaration(typing: Typing, node: ast.Declaration): void {
  switch (node.$type) {
    case 'Setting':
    case 'Budget':
    case 'Requirement':
      return void expectType(typing, node.value, 'number');
    case 'Constant':
      if (resultType(typing, node, []) !== 'distribution') return;
      return typing.issues.add(
        'type',
        spanOf(node.value),
        'A constant is a single value. Name a distribution with def.',
      );
    case 'Definition':
      return void resultType(typing, node, []);
    case 'Variables':
      for (const domain of [...node.variables.flatMap(({ indices }) => indices), node.domain])
        typeOfDomain(typing, domain);
      return;
    case 'Network':
      return checkBlock(typing, node.body);
    case 'Action':
      checkLoop(typing, node.loop);
      for (const range of node.stages) checkRange(typing, range);
      if (node.condition !== undefined) expectType(typing, node.condition, 'bool');
      return checkBlock(typing, node.body);
    case 'Scheme':
      if (node.body.$type === 'Tree') return checkSplit(typing, node.body.root);
      checkSchemeLoops(node.body, typing.issues);
      for (const marginal of marginalsOf(node.body)) {
        checkLoop(typing, loopOf(marginal));
        for (const variable of marginal.variables) typeOf(typing, variable);
      }
  }
}

function checkSplit(typing: Typing, { variable, branches }: ast.Split): void {
  if (variable !== undefined) typeOf(typing, variable);
  for (const { child } of branches) checkSplit(typing, child);
}

function checkBlock(typing: Typing, { statements }: ast.Block): void {
  for (const statement of statements) {
    if (statement.$type === 'Payoff') expectType(typing, statement.value, 'number');
    else if (statement.$type === 'Assignment') checkAssignment(typing, statement);
    else {
      checkLoop(typing, statement.loop);
      checkBlock(typing, statement.body);
    }
  }
}

function checkAssignment(typing: Typing, assignment: ast.Assignment): void {
  const { target, operator, value } = assignment;
  const wanted = typeOf(typing, target);
  const found = typeOf(typing, value);
  if (found === 'distribution' && operator === '=') {
    const span = propertySpan(assignment, 'operator');
    typing.issues.add('type', span, 'A distribution is given with ~, and a value with =.', replacement(span, '~'));
  } else if (![wanted, 'distribution', 'unknown'].includes(found) && wanted !== 'unknown') {
    typing.issues.add('type', spanOf(value), mismatch(assignment, wanted, found));
  }
}

function mismatch({ target, value }: ast.Assignment, wanted: Type, found: Type): string {
  const text = excerpt(textOf(value));
  const advice = wanted === 'bool' && found === 'number' ? ` For a probability, write ~ bernoulli(${text}).` : '';
  return `${target.name} is ${TYPE_WORDS[wanted]}, but ${text} is ${TYPE_WORDS[found]}.${advice}`;
}
