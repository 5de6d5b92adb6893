import type { Model, StateVariable, Variable } from '../../model/model.ts';
import type { NamedScheme, Overrides, Problem, SourceMap } from '../../model/problem.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { quoteName } from '../../support/names.ts';
import { declarationsOf } from '../check/names.ts';
import type * as ast from '../generated/ast.ts';
import { nameSpan, spanOf } from '../syntax/spans.ts';
import { checkAvailability } from './availability.ts';
import { settle, turnsOf } from './constants.ts';
import { type Domain, isObservation, type Lowering, type Member, type Scope } from './context.ts';
import { lowerActions, lowerInitial } from './dynamics.ts';
import { lowerScheme } from './schemes.ts';
import { lowerBudget, lowerRequirements, lowerTiming } from './settings.ts';
import { declarationOf, declareVariables, memberName, memberOf } from './variables.ts';
import { warnOfImpossibleComparisons, warnOfUnreachable, warnOfUnusedVariables } from './warnings.ts';

export interface Lowered {
  readonly problem: Problem;
  readonly sources: SourceMap;
}

/** Null if there is an error. The file's names and types are checked, and its constants are known. */
export function lowerProblem(lowering: Lowering, source: ast.Source, overrides: Overrides): Lowered | null {
  const { issues } = lowering;
  declareVariables(lowering, source);
  if (issues.hasErrors) return null;
  const timing = lowerTiming(lowering, source, overrides);
  const { states, observations } = variablesOf(lowering);
  const initial = lowerInitial(lowering, source, overrides.initial === 'uniform');
  const declared = lowerActions(lowering, source);
  const schemes = lowerSchemes(lowering, source, states);
  const questions = {
    schemes,
    budget: lowerBudget(lowering, source),
    requirements: lowerRequirements(lowering, source),
  };
  if (states.length === 0)
    issues.add(
      'no-state',
      nameSpan(source),
      'The model has no state variable. Declare one, such as: state Broken: bool',
    );
  else if (declared.length === 0 && !issues.hasErrors)
    issues.add('no-action', nameSpan(source), 'The model has no action. Declare one, such as: action Wait {}');
  if (timing !== null && declared.length > 0) checkAvailability(lowering, declared, timing);
  if (timing === null || issues.hasErrors) return null;

  const { horizon, discount } = timing;
  const actions = declared.map(({ action }) => action);
  const objective = objectiveOf(lowering);
  const model: Model = { name: source.name, horizon, discount, objective, states, observations, initial, actions };
  warnOfUnreachable(lowering);
  warnOfImpossibleComparisons(lowering);
  warnOfUnusedVariables(lowering, model);
  const sources = {
    model: nameSpan(source),
    states: lowering.states.map(({ declaration }) => nameSpan(declaration)),
    observations: lowering.observations.map(({ declaration }) => nameSpan(declaration)),
    actions: declared.map(({ declaration }) => nameSpan(declaration)),
    schemes: declarationsOf(source, 'Scheme').map(nameSpan),
    requirements: declarationsOf(source, 'Requirement').map(spanOf),
  };
  return { problem: { model, ...questions }, sources };
}

function variablesOf(lowering: Lowering): Pick<Model, 'states' | 'observations'> {
  const valueNames = new Map<Domain, string[]>();
  const variableOf = ({ name, domain }: Member): Variable => {
    return { name, values: lookUpOrMake(valueNames, domain, () => domain.values.map(String)) };
  };
  return {
    states: lowering.states.map((member) => ({
      ...variableOf(member),
      visible: member.declaration.$container.visible,
    })),
    observations: lowering.observations.map(variableOf),
  };
}

function objectiveOf({ bindings }: Lowering): Model['objective'] {
  const payoffs = bindings.nodes.filter((node) => node.$type === 'Payoff') as ast.Payoff[];
  return payoffs.length > 0 && payoffs.every(({ kind }) => kind === 'cost') ? 'cost' : 'reward';
}

function lowerSchemes(lowering: Lowering, source: ast.Source, states: readonly StateVariable[]): NamedScheme[] {
  const context = {
    issues: lowering.issues,
    states,
    spend: (steps: number) => lowering.work.spend(steps),
    turnsOf: (loop: ast.Loop) => turnsOf(lowering, null, loop),
    variablesOf: (reference: ast.Reference, scope: Scope) =>
      membersOf(lowering, reference, scope).map(({ index }) => index),
    spell(variable: number): string {
      const { declaration, tuple } = lowering.states[variable];
      const indices = tuple.map((index) => (typeof index === 'string' ? quoteName(index) : index));
      return memberName(quoteName(declaration.name), indices);
    },
  };
  return declarationsOf(source, 'Scheme').map(({ name, body }) => ({
    name,
    approximation: lowering.work.at(body, () => lowerScheme(context, body)),
  }));
}

function membersOf(lowering: Lowering, reference: ast.Reference, scope: Scope): readonly Member[] {
  const declaration = declarationOf(lowering, reference);
  if (isObservation(declaration)) {
    lowering.issues.add(
      'scheme',
      spanOf(reference),
      `${reference.name} is an observation, but a scheme holds state variables.`,
    );
    return [];
  }
  if (reference.indices.length > 0) return [settle(lowering, scope, (site) => memberOf(site, reference)) ?? []].flat();
  const { members } = lowering.families.get(declaration)!;
  lowering.work.spend(members.length);
  return members;
}
