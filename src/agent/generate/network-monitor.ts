// The projected monitor of src/monitor/projected.ts as programs. Like it, they go from one simplified belief straight
// to the next, which takes a circuit for each scheme, action and next scheme that can meet. Where those are many and the
// hidden states can be listed, they go by way of that list instead, and schemes and actions each get their own.

import { hiddenVariables, type Model, valueCount, visibleVariables } from '../../model/model.ts';
import { currentSlot, nextSlot } from '../../model/slot.ts';
import { projectionOf } from '../../schemes/marginals.ts';
import { TooLargeError } from '../../support/errors.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { counted, grouped } from '../../support/words.ts';
import { indicator } from './factors.ts';
import { type Lookup, type MonitorCode, REGISTER } from './format.ts';
import {
  beliefNetwork,
  inputsOf,
  networkAfter,
  type PlacedNetwork,
  Questions,
  type Scheme,
  schemeOf,
  startNetwork,
  type Terms,
} from './questions.ts';
import { type Route, type Routes, united } from './routes.ts';
import { type Instruction, registersInStep, SMALLER_AGENT, type Tables } from './tables.ts';

/** Many circuits make a file of megabytes. The most take about a minute to compile. */
const [MANY_CIRCUITS, MOST_CIRCUITS] = [500, 20_000];
/** The hidden states that are listed in any case, to avoid many circuits, and to avoid too many. */
const [FEW_STATES, MANY_STATES, MOST_STATES] = [32, 2 ** 16, 2 ** 20];

interface MonitorNeeds {
  readonly model: Model;
  readonly schemes: readonly Scheme[];
  readonly terms: readonly Terms[];
  readonly routes: Routes;
  /** The memory from here on is the monitor's. */
  readonly belief: number;
}

export function networkMonitor(tables: Tables, needs: MonitorNeeds): MonitorCode {
  const { model, schemes, terms, routes, belief } = needs;
  const beliefSize = schemes.reduce((most, scheme) => Math.max(most, sizeOf(model, scheme)), 0);
  const [newBelief, listAt] = [belief + beliefSize, belief + 2 * beliefSize];
  const list = listScheme(needs, beliefSize);
  const questions = new Questions(model, tables, listAt + (list === null ? 0 : 2 * sizeOf(model, list)));
  const held = (scheme: number): PlacedNetwork => beliefNetwork(model, schemes[scheme], belief);

  const peek = (network: PlacedNetwork, route: Route): Lookup =>
    tables.byKey(REGISTER.TERMS, route.peeks, (key) => tables.program(questions.columns(network, terms[key])));
  const simplify = (network: PlacedNetwork, route: Route): Lookup =>
    tables.byKey(REGISTER.SCHEME, route.schemes, (key) =>
      tables.program(questions.simplified(network, schemes[key], newBelief)),
    );
  const byAction = (atStart: Lookup, after: (action: number) => Lookup): Lookup =>
    tables.byKey(REGISTER.ACTION, [...routes.steps.keys(), model.actions.length], (action) =>
      action === model.actions.length ? atStart : after(action),
    );

  const direct = (ask: typeof peek): Lookup =>
    byAction(ask(startNetwork(model), routes.start), (action) => {
      const byScheme = routes.steps.get(action)!;
      return tables.byKey(REGISTER.OLD_SCHEME, byScheme.keys(), (scheme) =>
        ask(networkAfter(held(scheme), model.actions[action]), united(byScheme.get(scheme)!)),
      );
    });

  const byWayOf = (list: Scheme): Pick<MonitorCode, 'UPDATE' | 'PEEK' | 'SIMPLIFY'> => {
    const [before, after] = [listAt, listAt + sizeOf(model, list)].map((place) => beliefNetwork(model, list, place));
    const listed = (network: PlacedNetwork, { inputsAt }: PlacedNetwork): Instruction[] =>
      questions.simplified(network, list, inputsAt);
    const expand = tables.byKey(REGISTER.OLD_SCHEME, schemes.keys(), (scheme) =>
      tables.program(listed(held(scheme), before)),
    );
    const anywhere = united(new Set(routesByOrigin(routes).flatMap((origin) => [...origin])));
    return {
      UPDATE: byAction(tables.program(listed(startNetwork(model), after)), (action) =>
        tables.program([
          tables.instruction('CALL', 0, 0, expand),
          ...listed(networkAfter(before, model.actions[action]), after),
        ]),
      ),
      PEEK: peek(after, anywhere),
      SIMPLIFY: simplify(after, anywhere),
    };
  };

  const step =
    list === null ? { UPDATE: tables.program([]), PEEK: direct(peek), SIMPLIFY: direct(simplify) } : byWayOf(list);
  return {
    ...step,
    UPDATE: withPersistenceCheck(tables, model, step.UPDATE),
    READ: tables.byKey(REGISTER.SCHEME, routes.reads.keys(), (scheme) => {
      const network = beliefNetwork(model, schemes[scheme], newBelief);
      return tables.byKey(REGISTER.TERMS, routes.reads.get(scheme)!, (key) =>
        tables.program(questions.columns(network, terms[key])),
      );
    }),
    MARGINALS: tables.byKey(REGISTER.OLD_SCHEME, schemes.keys(), (scheme) =>
      tables.program(questions.variables(held(scheme))),
    ),
    BELIEF: belief,
    BELIEF_SIZE: beliefSize,
    MEMORY_SIZE: questions.end,
  };
}

function sizeOf(model: Model, scheme: Scheme): number {
  return inputsOf(model, scheme).reduce((sum, { length }) => sum + length, 0);
}

function routesByOrigin({ start, steps }: Routes): ReadonlySet<Route>[] {
  return [new Set([start]), ...[...steps.values()].flatMap((byScheme) => [...byScheme.values()])];
}

/** Those that going straight would take. It stops counting past the limit. */
function circuitCount(routes: Routes): number {
  let count = 0;
  for (const origin of routesByOrigin(routes)) {
    const { peeks, schemes } = united(origin);
    if ((count += peeks.size + schemes.size) > MOST_CIRCUITS) break;
  }
  return count;
}

/** The scheme that lists the hidden states, if the monitor should go by way of it. */
function listScheme({ model, schemes, routes }: MonitorNeeds, beliefSize: number): Scheme | null {
  const hidden = hiddenVariables(model);
  const states = valueCount(model, hidden);
  const circuits = circuitCount(routes);
  const affordable = circuits > MOST_CIRCUITS ? MOST_STATES : circuits > MANY_CIRCUITS ? MANY_STATES : FEW_STATES;
  if (states <= Math.max(affordable, beliefSize)) return schemeOf(model, projectionOf([hidden]));
  if (circuits <= MOST_CIRCUITS) return null;
  throw new TooLargeError(
    `This agent moves between ${counted(schemes.length, 'scheme')} by ${counted(routes.steps.size, 'action')}, in more than the ` +
      `${grouped(MOST_CIRCUITS)} ways that one source file can hold. ${SMALLER_AGENT}`,
  );
}

/** A visible variable that an action leaves alone is no factor of its network, and yet cannot be seen to change. */
function withPersistenceCheck(tables: Tables, model: Model, update: Lookup): Lookup {
  const registers = registersInStep(model);
  const known = new Map<number, Lookup>();
  const isUnchanged = (variable: number): Lookup =>
    lookUpOrMake(known, variable, () =>
      tables.byKey(registers(currentSlot(variable)), model.states[variable].values.keys(), (value) =>
        indicator(tables, registers(nextSlot(variable)), value),
      ),
    );
  return tables.byKey(REGISTER.ACTION, [...model.actions.keys(), model.actions.length], (action) => {
    const kept = visibleVariables(model).filter((variable) => model.actions[action]?.transitions[variable] === null);
    if (kept.length === 0) return tables.program([tables.instruction('CALL', 0, 0, update)]);
    return tables.program([
      tables.load(0, kept.map(isUnchanged)),
      tables.instruction('REQUIRE', 0, kept.length),
      tables.instruction('CALL', 0, 0, update),
    ]);
  });
}
