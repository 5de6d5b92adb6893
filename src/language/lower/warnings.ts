import type { Model } from '../../model/model.ts';
import { slotKind, slotVariable } from '../../model/slot.ts';
import { slotsOf, type Table } from '../../model/table.ts';
import { listed } from '../../support/words.ts';
import { isEquality } from '../check/choices.ts';
import * as ast from '../generated/ast.ts';
import { nameSpan, spanOf } from '../syntax/spans.ts';
import { describeValues } from './constants.ts';
import { isObservation, type Lowering } from './context.ts';

/** A branch is unreachable if no turn of a loop and no use of a definition takes it. */
export function warnOfUnreachable(lowering: Lowering): void {
  const { issues, rows, taken } = lowering;
  for (const [node, positions] of taken) {
    if (ast.isPlainTable(node)) {
      rows.get(node)!.forEach((row, at) => {
        if (!positions.has(at))
          issues.add(
            'unreachable-branch',
            row,
            'This row is never used: the rows before it cover all that it matches.',
          );
      });
    } else if (ast.isChoice(node) && node.kind === 'case') {
      for (const [at, branch] of node.branches.entries()) {
        const message = `This branch is never taken: ${at === 0 ? 'its condition is never true' : 'an earlier one applies wherever it would'}.`;
        if (!positions.has(at)) issues.add('unreachable-branch', spanOf(branch.guard ?? branch), message);
      }
    }
  }
}

/** `Cell == 7` is well typed, but a slip if Cell has no such value. */
export function warnOfImpossibleComparisons({ bindings, families, issues }: Lowering): void {
  for (const chain of bindings.nodes.filter((node) => ast.isChain(node)).filter(isEquality)) {
    const number = chain.operands.find((operand) => ast.isNumeral(operand));
    const reference = chain.operands.find((operand) => ast.isReference(operand));
    const domain = reference && families.get(bindings.meanings.get(reference) as ast.Variable)?.members[0]?.domain;
    if (number === undefined || domain === undefined || domain.positions.has(number.value)) continue;
    if (!issues.wants('impossible-comparison', spanOf(number))) continue;
    const message = `${reference!.name} is never ${number.value}: its values are ${describeValues(domain)}.`;
    issues.add('impossible-comparison', spanOf(number), message);
  }
}

/** The state variables that a reward, a condition or something that the agent sees depends on, after any number of stages. */
function influentialStates({ states, initial, actions }: Model): Set<number> {
  const found = new Set<number>();
  const visited = new Set<Table<unknown> | null>([null]);
  const visit = (table: Table<unknown> | null): void => {
    if (visited.has(table)) return;
    visited.add(table);
    for (const slot of slotsOf(table!)) {
      if (slotKind(slot) !== 'observation') found.add(slotVariable(slot));
    }
  };
  const tablesOf = (variable: number): Set<Table<unknown> | null> =>
    new Set([initial[variable], ...actions.map(({ transitions }) => transitions[variable])]);
  for (const { rewards, sensors, when = null } of actions)
    for (const table of [...rewards, ...sensors, when]) visit(table);
  states.forEach(({ visible }, variable) => {
    if (!visible) return;
    // A visible variable that depends on others is a sensor of them.
    const tables = [...tablesOf(variable)].filter((table) => table !== null);
    if (tables.some((table) => table.nodes.some(({ slot }) => slotVariable(slot) !== variable))) found.add(variable);
  });
  for (const variable of found) for (const table of tablesOf(variable)) visit(table);
  return found;
}

export function warnOfUnusedVariables({ families, issues }: Lowering, model: Model): void {
  const influential = influentialStates(model);
  for (const [declaration, { members }] of families) {
    const isSeen = isObservation(declaration);
    const unused = members.filter(({ index }) =>
      isSeen ? model.actions.every(({ sensors }) => sensors[index] === null) : !influential.has(index),
    );
    if (unused.length === 0) continue;
    const [names, s, it] = [
      listed(unused.map(({ name }) => name)),
      unused.length === 1 ? 's' : '',
      unused.length === 1 ? 'it' : 'them',
    ];
    const message = isSeen
      ? `${names} tell${s} the agent nothing: no action gives ${it} a distribution.`
      : `${names} affect${s} nothing: no reward or observation depends on ${it}, even through other variables.`;
    issues.add('unused-variable', nameSpan(declaration), message);
  }
}
