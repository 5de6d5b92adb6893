import { lookUpOrMake } from '../../../support/memo.ts';
import type { Formula, Formulas } from './formula.ts';

/**
 * Terms that add up to the formula, in expectation. A sum is split also under a sign, a factor, a divisor or a
 * condition, since the table of a sum can be exponentially larger than those of its terms.
 */
export function additiveTerms(reward: Formula, formulas: Formulas): Formula[] {
  const zero = formulas.constant(0);
  const known = new Map<Formula, Formula[]>();
  const split = (formula: Formula): Formula[] =>
    lookUpOrMake(known, formula, () => {
      const terms = splitOnce(formula).filter((term) => term !== zero);
      formulas.work.spend(terms.length);
      return terms;
    });
  const breadth = (formula: Formula): number => split(formula).filter(({ kind }) => kind !== 'constant').length;

  const splitOnce = (formula: Formula): Formula[] => {
    const { operands } = formula;
    if (formula.kind === 'select') {
      const [selector, ...branches] = operands;
      if (branches.every((branch) => breadth(branch) < 2)) return [formula];
      return branches.flatMap((branch, taken) =>
        split(branch).map((term) => formulas.select(selector, formula.keys, (at) => (at === taken ? term : zero))),
      );
    }
    if (formula.kind !== 'operation') return [formula];
    if (formula.name === '+') return operands.flatMap(split);
    // Only one factor is split, or a product of n sums would have exponentially many terms.
    const linear = formula.name === '*' ? operands : formula.name === '-' || formula.name === '/' ? [operands[0]] : [];
    const widest = linear.reduce((best, operand, at) => (breadth(operand) > breadth(linear[best]) ? at : best), 0);
    if (linear.length === 0 || breadth(linear[widest]) < 2) return [formula];
    return split(linear[widest]).map((term) => formulas.operation(formula.name, operands.with(widest, term)));
  };
  return split(reward);
}
