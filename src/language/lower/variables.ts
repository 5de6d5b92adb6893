import type { Diagram } from '../../model/diagram-store.ts';
import { currentSlot, nextSlot, observationSlot, type Slot } from '../../model/slot.ts';
import { LIMITS } from '../../support/limits.ts';
import { grouped } from '../../support/words.ts';
import { declarationsOf } from '../check/names.ts';
import { LimitError, replacement } from '../findings.ts';
import type * as ast from '../generated/ast.ts';
import type { Scalar } from '../syntax/rows.ts';
import { nameSpan, spanOf, textOf } from '../syntax/spans.ts';
import { constantAt, describeValues, domainOf, settle } from './constants.ts';
import { type Domain, type Family, isObservation, type Lowering, type Member, type Site } from './context.ts';
import { evaluate } from './evaluate.ts';
import { Fault } from './values.ts';

/** `Up[1]`, or `Link[1,2]`. */
export function memberName(name: string, indices: readonly Scalar[]): string {
  return indices.length === 0 ? name : `${name}[${indices.join(',')}]`;
}

export function declareVariables(lowering: Lowering, source: ast.Source): void {
  const names = new Set<string>();
  for (const declaration of declarationsOf(source, 'Variables').flatMap(({ variables }) => variables)) {
    const family = lowering.work.at(declaration, () => declareFamily(lowering, declaration));
    for (const { name } of family?.members ?? []) {
      if (names.has(name)) lowering.issues.add('duplicate', nameSpan(declaration), `${name} is already declared.`);
      names.add(name);
    }
    if (family !== null) lowering.families.set(declaration, family);
  }
}

function declareFamily(lowering: Lowering, declaration: ast.Variable): Family | null {
  const written = declaration.$container.domain;
  const [domain, ...others] = [written, ...declaration.indices].map((node) =>
    settle(lowering, null, () => domainOf(lowering, node)),
  );
  if (domain === null || others.includes(null)) return null;
  if (domain.values.length === 0) {
    lowering.issues.add('empty-range', spanOf(written), `This range is empty, so ${declaration.name} has no value.`);
  }
  const indices = others as Domain[];
  const count = indices.reduce((product, { values }) => product * values.length, 1);
  if (lowering.states.length + lowering.observations.length + count > LIMITS.variables) {
    throw new LimitError(
      `The model passes the limit of ${grouped(LIMITS.variables)} variables here.`,
      spanOf(declaration),
    );
  }
  if (count === 0) return { indices, members: [] };
  lowering.work.spend(count * indices.length);
  const list = isObservation(declaration) ? lowering.observations : lowering.states;
  const tuples = indices.reduce<Scalar[][]>(
    (heads, { values }) => heads.flatMap((head) => values.map((value) => [...head, value])),
    [[]],
  );
  const members = tuples.map((tuple, at) => ({
    name: memberName(declaration.name, tuple),
    declaration,
    tuple,
    domain,
    index: list.length + at,
  }));
  for (const member of members) list.push(member);
  return { indices, members };
}

export function declarationOf({ bindings }: Lowering, reference: ast.Reference): ast.Variable {
  return bindings.meanings.get(reference) as ast.Variable;
}

/** Moves on from a position among the members, by the value of one more index. */
function step(family: Family, reference: ast.Reference, at: number, position: number, value: Scalar): number | Fault {
  const domain = family.indices[at];
  const offset = domain.positions.get(value);
  if (offset !== undefined) return position * domain.values.length + offset;
  const describe = (when: string): string =>
    `The index ${value} is out of range${when}: ${reference.name} has ${describeValues(domain)}.`;
  return new Fault('index-range', spanOf(reference.indices[at]), describe);
}

/** The variable that a reference with constant indices names. */
export function memberOf(site: Site, reference: ast.Reference): Member | Fault {
  const family = site.lowering.families.get(declarationOf(site.lowering, reference))!;
  let position: number | Fault = 0;
  for (const [at, index] of reference.indices.entries()) {
    const value = constantAt(site, index);
    position = value instanceof Fault ? value : step(family, reference, at, position, value);
    if (position instanceof Fault) return position;
  }
  return family.members[position];
}

export function slotOf(member: Member, primed: boolean): Slot {
  if (isObservation(member.declaration)) return observationSlot(member.index);
  return primed ? nextSlot(member.index) : currentSlot(member.index);
}

/** An index may itself depend on variables, as in `Up[Cell]`. */
export function readVariable(site: Site, reference: ast.Reference): Diagram {
  const { diagrams, lowering } = site;
  const refusal = refuseReading(site, reference);
  if (refusal !== null) return diagrams.of(refusal);
  const family = lowering.families.get(declarationOf(lowering, reference))!;
  const positions = reference.indices.reduce(
    (partial, index, at) =>
      diagrams.combine(partial, evaluate(site, index), (position: number, value: Scalar) =>
        step(family, reference, at, position, value),
      ),
    diagrams.of(0),
  );
  return diagrams.select(positions, (position: number) => {
    const member = family.members[position];
    return diagrams.variable(slotOf(member, site.primed || reference.primed), member.domain.values);
  });
}

/** Why the variable cannot be read here, or null if it can. */
export function refuseReading({ lowering, purpose, primed }: Site, reference: ast.Reference): Fault | null {
  const { name } = reference;
  const refuse = (message: string): Fault => new Fault('prime', spanOf(reference), () => message);
  if (purpose === 'constant') {
    return new Fault('not-constant', spanOf(reference), () => `${name} is a variable, but a constant is needed.`);
  }
  if (purpose === 'condition') return refuseInCondition(declarationOf(lowering, reference), reference, primed);
  if (isObservation(declarationOf(lowering, reference))) {
    if (purpose !== 'reward') return refuse(`${name} is an observation, which only a reward can read.`);
    return reference.primed ? primeFault(reference, `${name} is an observation, so it takes no prime.`) : null;
  }
  const isNext = primed || reference.primed;
  if (purpose === 'initial' && isNext) {
    const message = `The initial belief comes before any action, so ${name} has no next value there.`;
    return reference.primed ? primeFault(reference, message) : refuse(message);
  }
  if (purpose !== 'sensor' || isNext) return null;
  return primeFault(
    reference,
    `An observation depends on the state after the action. Prime it: ${textOf(reference)}'.`,
  );
}

function refuseInCondition(declaration: ast.Variable, reference: ast.Reference, primed: boolean): Fault | null {
  const { name } = reference;
  if (!declaration.$container.visible) {
    const message = isObservation(declaration)
      ? `${name} is an observation, which comes after an action. A condition reads only visible state variables.`
      : `${name} is hidden, so the agent could not tell whether the action is allowed. ` +
        `Make ${name} a visible state, or give the action a cost where it should not be taken.`;
    return new Fault('condition', spanOf(reference), () => message);
  }
  const message = `A condition is tested before the action, so ${name} has no next value there.`;
  if (reference.primed) return primeFault(reference, message);
  return primed ? new Fault('prime', spanOf(reference), () => message) : null;
}

/** With a fix that adds the prime if it is missing, and otherwise removes it. */
export function primeFault(reference: ast.Reference, message: string): Fault {
  const span = spanOf(reference);
  const fix = reference.primed
    ? replacement({ start: span.end - 1, end: span.end }, '', 'Remove the prime')
    : replacement({ start: span.end, end: span.end }, "'", 'Add a prime');
  return new Fault(
    'prime',
    span,
    () => message,
    () => fix,
  );
}
