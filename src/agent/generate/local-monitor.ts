// The monitor of a factored agent, src/monitor/local, as programs. Its gates are copied as they are. Only the first
// belief and the marginals come from a network, as they do there.

import { hiddenVariables, type Model, slotSize, visibleVariables } from '../../model/model.ts';
import { nextSlot, type Slot, slotKind } from '../../model/slot.ts';
import { MISREADING, termProgram } from '../../monitor/local/compiled-monitor.ts';
import { compileUpdate } from '../../monitor/local/local-belief.ts';
import type { Program } from '../../monitor/local/program.ts';
import { factoredProjection, restrictedTo } from '../../schemes/marginals.ts';
import { indicator, numberLookup } from './factors.ts';
import { type Lookup, type MonitorCode, REGISTER } from './format.ts';
import { beliefNetwork, Questions, type Scheme, startNetwork, type Terms } from './questions.ts';
import { type Instruction, registersInStep, type Tables } from './tables.ts';

/** The memory from `belief` on is the monitor's. */
export function localMonitor(
  tables: Tables,
  model: Model,
  scheme: Scheme,
  terms: readonly Terms[],
  belief: number,
): MonitorCode {
  const [hidden, visible] = [hiddenVariables(model), visibleVariables(model)];
  const marginals = restrictedTo(factoredProjection(scheme.approximation).marginals, hidden);
  const update = compileUpdate(model, marginals);
  const readers = terms.map(({ tables, columns }) => termProgram(model, marginals, tables, columns));
  const size = update.numberCount;
  const [newBelief, scratch] = [belief + size, belief + 2 * size];
  const questions = new Questions(model, tables, scratch);

  const registers = registersInStep(model);
  const indicators = (slots: readonly Slot[], unseen: number): Lookup[] =>
    slots.flatMap((slot) =>
      Array.from({ length: slotSize(model, slot) }, (_, value) =>
        indicator(tables, registers(slot), value, slotKind(slot) === 'observation' ? unseen : 0),
      ),
    );
  const gates = ({ parts }: Program, part: number): Instruction[] =>
    [...new Set([0, part])].map((at) => tables.instruction('GATES', scratch, 0, tables.list(parts[at].code)));
  const gather = (target: number, outputs: Int32Array): Instruction =>
    tables.instruction('GATHER', target, outputs.length, scratch, tables.list(outputs));
  const inputs = ({ inputCount, constants }: Program, from: number): Instruction[] => [
    tables.instruction('COPY', scratch, size, from),
    tables.load(
      scratch + inputCount,
      Array.from(constants, (value) => numberLookup(tables, value)),
    ),
  ];

  const [asSeen, withDoubt] = [0, MISREADING].map((unseen) =>
    tables.load(scratch + size, indicators(update.seenSlots, unseen)),
  );
  const prepared = inputs(update, belief);
  const likelihoodsAt = scratch + update.registerCount;
  const steps = update.parts.map(({ outputs }, part) => {
    const likelihoods = outputs.subarray(size);
    const run = [...gates(update, part), gather(newBelief, outputs.subarray(0, size))];
    const check = [
      gather(likelihoodsAt, likelihoods),
      tables.instruction('REQUIRE', likelihoodsAt, likelihoods.length),
    ];
    const attempts = [tables.program([asSeen, ...run, ...check]), tables.program([withDoubt, ...run])];
    return tables.program([...prepared, tables.instruction('EITHER', 0, 0, ...attempts)]);
  });
  const visibleValues = indicators(visible.map(nextSlot), 0);
  const start = tables.program([
    ...questions.simplified(startNetwork(model), scheme, newBelief),
    tables.load(scratch - visibleValues.length, visibleValues),
  ]);
  const byAction = [...update.partOf.map((part) => steps[part]), start];
  const marginalsOfBelief = tables.program(questions.variables(beliefNetwork(model, scheme, belief)));

  const ends = [
    ...update.parts.map(({ outputs }) => likelihoodsAt + outputs.length - size),
    ...readers.map(({ registerCount }) => scratch + registerCount),
  ];
  return {
    UPDATE: tables.program([]),
    PEEK: tables.program([]),
    SIMPLIFY: tables.byKey(REGISTER.ACTION, byAction.keys(), (action) => byAction[action]),
    READ: tables.byKey(REGISTER.TERMS, readers.keys(), (key) =>
      tables.program([
        ...inputs(readers[key], newBelief),
        ...gates(readers[key], 0),
        gather(0, readers[key].parts[0].outputs),
      ]),
    ),
    MARGINALS: marginalsOfBelief,
    BELIEF: belief,
    BELIEF_SIZE: size,
    MEMORY_SIZE: ends.reduce((most, end) => Math.max(most, end), questions.end),
  };
}
