// The tables of a family, one for each distinct function, and each action's list of them.

import { type Conditional, type Distribution, distributionKey } from '../../../model/model.ts';
import { constantTable, type Table } from '../../../model/table.ts';
import { LIMITS } from '../../../support/limits.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import { rounded } from '../../../support/words.ts';
import { unlessPersistent, unlessUniform } from '../../reading/assemble.ts';
import type { Formula } from '../ground/formula.ts';
import type { Work } from '../work.ts';
import { Compiler, orderOf } from './compiler.ts';
import type { Hazard } from './defects.ts';
import type { Family, Guards } from './families.ts';
import type { Defect, Lottery } from './lottery.ts';
import type { Range, Variables } from './variables.ts';

/** Numbers that agree to this many digits differ by rounding alone, which must not look like a dependence. */
const SIGNIFICANT_DIGITS = 14;

function tidy(value: number): number {
  return Number(value.toPrecision(SIGNIFICANT_DIGITS));
}

/** How a family's lotteries become leaves. */
interface Leaves<Leaf> {
  readonly leafOf: (lottery: Lottery) => Leaf;
  readonly keyOf: (leaf: Leaf) => unknown;
  readonly defectOf: (lottery: Lottery) => Defect | undefined;
  /** A value that has no defect. */
  readonly harmless: number;
}

interface Tables<Item> {
  readonly usual: Item;
  readonly exceptions: ReadonlyMap<number, Item>;
}

export class TableBuilder {
  readonly hazards: Hazard[] = [];
  private readonly variables: Variables;
  private readonly guards: Guards;
  private readonly actionCount: number;
  private readonly work: Work;

  constructor(variables: Variables, guards: Guards, actionCount: number, work: Work) {
    this.variables = variables;
    this.guards = guards;
    this.actionCount = actionCount;
    this.work = work;
  }

  /** By action and by state variable. */
  transitions(families: readonly Family[]): (Conditional | null)[][] {
    return this.conditionals(families, this.variables.ranges, unlessPersistent);
  }

  sensors(families: readonly Family[], signals: readonly Range[]): (Conditional | null)[][] {
    return this.conditionals(families, signals, (table, _, size) => unlessUniform(table, size));
  }

  /** By action. The terms that are constant under an action are added up. */
  rewards(families: readonly Family[]): Table<number>[][] {
    // The terms of a sum under one condition have one order, and that condition is compiled once for them all.
    const compilers = new Map<string, Compiler>();
    const constants = new Map<number, Table<number>>();
    const lists = new Map<Table<number>[], Table<number>[]>();
    return this.byAction(families.map((family) => this.tablesOf(family, REWARDS, compilers))).map((terms) =>
      lookUpOrMake(lists, terms, () => {
        const sum = tidy(terms.reduce((total, { root, leaves }) => (root < 0 ? total + leaves[0] : total), 0));
        const varying = terms.filter(({ root }) => root >= 0);
        return sum === 0 ? varying : [...varying, lookUpOrMake(constants, sum, () => constantTable(sum))];
      }),
    );
  }

  private conditionals(
    families: readonly Family[],
    ranges: readonly Range[],
    simplify: (table: Conditional, variable: number, size: number) => Conditional | null,
  ): (Conditional | null)[][] {
    return this.byAction(
      families.map((family, variable) => {
        const { values } = ranges[variable];
        const { usual, exceptions } = this.tablesOf(family, rowsOver(values));
        const simplified = (table: Conditional): Conditional | null => simplify(table, variable, values.length);
        return {
          usual: simplified(usual),
          exceptions: new Map([...exceptions].map(([action, table]) => [action, simplified(table)])),
        };
      }),
    );
  }

  /** The actions that change nothing share one list. */
  private byAction<Item>(families: readonly Tables<Item>[]): Item[][] {
    const usual = families.map((family) => family.usual);
    const lists = Array.from({ length: this.actionCount }, () => usual);
    families.forEach(({ exceptions }, position) => {
      for (const [action, item] of exceptions) {
        if (item === usual[position]) continue;
        if (lists[action] === usual) lists[action] = [...usual];
        lists[action][position] = item;
      }
    });
    return lists;
  }

  private tablesOf<Leaf>(
    family: Family,
    leaves: Leaves<Leaf>,
    compilers = new Map<string, Compiler>(),
  ): Tables<Table<Leaf>> {
    this.work.place = family;
    const order = orderOf(family.formula, this.variables, this.work);
    const compiler = lookUpOrMake(compilers, order.join(), () => new Compiler(order, this.variables, this.work));
    let hasDefect = false;
    const leafOf = (lottery: Lottery): Leaf => {
      hasDefect ||= leaves.defectOf(lottery) !== undefined;
      return leaves.leafOf(lottery);
    };
    const tables = this.compiled(family, (formula) => compiler.table(formula, leafOf, leaves.keyOf));
    if (hasDefect) this.addHazard(family, leaves);
    return tables;
  }

  private compiled<Leaf>(
    { usual, exceptions }: Family,
    compile: (formula: Formula) => Table<Leaf>,
  ): Tables<Table<Leaf>> {
    const known = new Map<Formula, Table<Leaf>>();
    const tableOf = (formula: Formula): Table<Leaf> => lookUpOrMake(known, formula, () => compile(formula));
    const own = new Map([...exceptions].map(([action, formula]) => [action, tableOf(formula)]));
    return { usual: own.size === this.actionCount ? own.get(0)! : tableOf(usual), exceptions: own };
  }

  private addHazard(family: Family, { defectOf, harmless }: Pick<Leaves<unknown>, 'defectOf' | 'harmless'>): void {
    const compiler = new Compiler(orderOf(family.formula, this.variables, this.work), this.variables, this.work);
    const defectsIn = (formula: Formula): Table<Defect | undefined> =>
      compiler.table(formula, defectOf, (defect) => defect?.problem);
    const suspects = this.guards
      .casesOf(family, harmless)
      .flatMap((formula) => defectsIn(formula).leaves.filter((leaf) => leaf !== undefined));
    if (suspects.length === 0) return;
    const { usual, exceptions } = this.compiled(family, defectsIn);
    this.hazards.push({
      subject: family.subject,
      span: family.span,
      suspects,
      tableUnder: (action) => exceptions.get(action) ?? usual,
    });
  }
}

function expectationOf({ chances }: Lottery): number {
  return [...chances].reduce((sum, [value, chance]) => sum + value * chance, 0);
}

const isReward = (value: number): boolean => Math.abs(value) <= LIMITS.reward;

const REWARDS: Leaves<number> = {
  leafOf: (lottery) => (isReward(expectationOf(lottery)) ? tidy(expectationOf(lottery)) : 0),
  keyOf: (reward) => reward,
  defectOf: (lottery) => {
    const reward = expectationOf(lottery);
    if (isReward(reward)) return lottery.defect;
    return {
      problem: Number.isFinite(reward) ? `is beyond the limit of ${LIMITS.reward}` : UNDEFINED,
      remedy: 'That term counts as 0',
    };
  },
  harmless: 0,
};

const UNDEFINED = 'is not a finite number, as from a division by 0';

function rowsOver(values: readonly number[]): Leaves<Distribution> {
  const indices = new Map(values.map((value, index) => [value, index]));
  const last = values.length - 1;
  const nearest = (value: number): number =>
    value > values[last]
      ? last
      : Math.max(
          0,
          values.findIndex((other) => other >= value),
        );
  return {
    leafOf: ({ chances }) => {
      const weights = new Map<number, number>();
      for (const [value, chance] of chances) {
        const index = indices.get(value) ?? nearest(value);
        if (chance > 0) weights.set(index, (weights.get(index) ?? 0) + chance);
      }
      const drawn = [...weights.keys()].sort((a, b) => a - b);
      return {
        values: drawn,
        probabilities: drawn.map((index) => (drawn.length === 1 ? 1 : tidy(weights.get(index)!))),
      };
    },
    keyOf: distributionKey,
    defectOf: ({ chances, defect }) => {
      const stray = [...chances.keys()].find((value) => !indices.has(value));
      if (defect !== undefined || stray === undefined) return defect;
      return {
        problem: Number.isFinite(stray)
          ? `can be ${rounded(stray)}, outside its range of ${values[0]} to ${values[last]}`
          : UNDEFINED,
        remedy: 'The nearest value stands in',
      };
    },
    harmless: values[0],
  };
}
