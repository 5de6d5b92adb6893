import {
  type Action,
  certainly,
  type Conditional,
  type Distribution,
  distributionKey,
  distributionOf,
} from '../../model/model.ts';
import type { Overrides, Reading } from '../../model/problem.ts';
import { constantTable, mapLeaves, type Table } from '../../model/table.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { plainProblem, settleTiming, unlessPersistent, unlessUniform, withoutZeros } from '../reading/assemble.ts';
import { collectReading, FILE_START, refuse } from '../reading/findings.ts';
import { declareDomain } from './check/domain.ts';
import { Instance } from './check/instance.ts';
import { type Atom, type Formula, Formulas } from './ground/formula.ts';
import { Grounder } from './ground/grounder.ts';
import { additiveTerms } from './ground/reward-terms.ts';
import { type Settings, Specialiser } from './ground/specialise.ts';
import { parseBlocks } from './syntax/blocks.ts';
import type { Role } from './syntax/tree.ts';
import { Compiler } from './tables/compiler.ts';
import { Variables } from './tables/variables.ts';
import { Work } from './work.ts';

/** Reads a text that holds a domain with Boolean fluents and one instance of it. */
export function readRddl(text: string, overrides: Overrides = {}): Reading {
  return collectReading(text, (findings) => {
    const blocks = parseBlocks(text, 0, findings);
    const domain = blocks.find((block) => block.kind === 'domain');
    const parts = blocks.filter((block) => block.kind !== 'domain');
    const block = parts.find(({ kind }) => kind === 'instance');
    if (findings.errorCount > 0) return null;
    if (domain?.reward === undefined || block === undefined)
      refuse('missing-block', 'A problem needs a domain and an instance.', FILE_START);
    const instance = new Instance(declareDomain(domain, findings), parts, findings);
    const work = new Work(text.length);
    const formulas = new Formulas(work);
    const grounder = new Grounder(instance, formulas);
    const fluents = [...instance.domain.fluents.values()];
    const other = fluents.find(({ role, range }) => role !== 'non-fluent' && range.kind !== 'bool');
    if (other !== undefined) refuse('unsupported', `${other.name.text} is not Boolean.`, other.name);
    const atomsIn = (role: Role): Atom[] =>
      fluents.filter((fluent) => fluent.role === role).flatMap((fluent) => grounder.atomsOf(fluent));
    const [states, signals, controls] = [atomsIn('state-fluent'), atomsIn('observ-fluent'), atomsIn('action-fluent')];
    const variables = new Variables(states.map((atom) => ({ atom, values: [0, 1] })));

    const legal = new Specialiser(
      domain.constraints.map((constraint) => grounder.ground(constraint)),
      instance,
      formulas,
    );
    const choices: number[][] = [[]];
    for (const chosen of choices) {
      if (chosen.length >= (block.concurrency?.value ?? Infinity)) break;
      for (let next = (chosen.at(-1) ?? -1) + 1; next < controls.length; next++) choices.push([...chosen, next]);
    }
    const allowed = choices
      .map((chosen): Settings => new Map(chosen.map((at) => [controls[at], 1])))
      .filter((settings) => ![...legal.changesUnder(settings).values()].includes(formulas.constant(0)));

    const underEach = <Item>(
      roots: Formula[],
      family: (compiler: Compiler, at: number) => (formula: Formula) => Item,
    ): Item[][] => {
      const specialiser = new Specialiser(roots, instance, formulas);
      const makers = roots.map((root, at) => family(new Compiler(root, variables, work), at));
      const usual = specialiser.atDefaults.map((formula, at) => makers[at](formula));
      return allowed.map((settings) => {
        const changes = specialiser.changesUnder(settings);
        const items = changes.size === 0 ? usual : [...usual];
        for (const [at, formula] of changes) items[at] = makers[at](formula);
        return items;
      });
    };
    const conditionals = (
      atoms: Atom[],
      simplify: (table: Conditional, at: number) => Conditional | null,
    ): (Conditional | null)[][] =>
      underEach(
        atoms.map((atom) => grounder.definitionOf(atom)),
        (compiler, at) => {
          const rows: Distribution[] = [];
          const ids = new Map<string, number>();
          const tables = new Map<number, Conditional | null>();
          return (formula) => {
            const diagram = compiler.map(formula, ({ chances }) => {
              const row = distributionOf([0, 1].map((value) => Number((chances.get(value) ?? 0).toPrecision(14))));
              return lookUpOrMake(ids, distributionKey(row), () => rows.push(row) - 1);
            });
            return lookUpOrMake(tables, diagram, () =>
              simplify(
                mapLeaves(compiler.store.toTable(diagram), (id) => rows[id]),
                at,
              ),
            );
          };
        },
      );
    const transitions = conditionals(states, (table, at) => unlessPersistent(table, at, 2));
    const sensors = conditionals(signals, (table) => unlessUniform(table, 2));
    const rewards = underEach(additiveTerms(grounder.ground(domain.reward), formulas), (compiler) => {
      const tables = new Map<number, Table<number>>();
      return (formula) => {
        const diagram = compiler.map(formula, ({ chances }) =>
          [...chances].reduce((sum, [value, chance]) => sum + value * chance, 0),
        );
        return lookUpOrMake(tables, diagram, () => compiler.store.toTable(diagram));
      };
    });
    const actions = allowed.map((settings, at): Action => ({
      name: [...settings.keys()].map(({ name }) => name).join('+') || 'noop',
      stages: null,
      transitions: transitions[at],
      sensors: sensors[at],
      rewards: withoutZeros(rewards[at]),
    }));
    const [discount, horizon] = [block.discount, block.horizon].map((span) => span && { value: span.value, span });
    const values = ['false', 'true'];
    return plainProblem(
      {
        ...settleTiming({ discount, horizon, example: '"discount = 0.95;"', span: block.name }, overrides, findings),
        objective: 'reward',
        states: states.map(({ name }) => ({ name, values, visible: signals.length === 0 })),
        observations: signals.map(({ name }) => ({ name, values })),
        initial: states.map(({ fluent, objects }) => constantTable(certainly(instance.valueOf(fluent, objects)))),
        actions,
      },
      {
        model: block.name,
        states: states.map(({ fluent }) => fluent.name),
        observations: signals.map(({ fluent }) => fluent.name),
        actions: actions.map(() => block.name),
      },
    );
  });
}
