// Chooses actions in all lanes, by a matrix of weights. An action has a few vectors, and scores what its best one does.

import { type Action, isAllowed } from '../../model/model.ts';
import type { WeightShape } from './adam.ts';
import { LaneProgram } from './lane-program.ts';
import { LANES } from './layout.ts';
import type { Machine } from './machine.ts';
import type { Runs } from './runs.ts';
import type { Setup } from './setup.ts';
import { ALL_LANES, SparseVectors } from './sparse-vectors.ts';
import { TUNING } from './tuning.ts';

/**
 * The rows are a constant, a constant for each stage, and the terms. The columns are each action's vectors, and one
 * more for the part of the value that all of them share.
 */
interface ActorShape extends WeightShape {
  readonly vectorsPerAction: number;
  readonly sharedColumn: number;
  /** With 0, one set of vectors serves every stage. */
  readonly stageCount: number;
}

export function actorShape({ model: { horizon }, actions, terms, leadingCount }: Setup): ActorShape {
  const vectorsPerAction = Math.max(
    1,
    Math.min(TUNING.mostVectorsPerAction, Math.floor(TUNING.vectors / actions.length)),
  );
  const sharedColumn = vectorsPerAction * actions.length;
  const stageCount = horizon !== null && horizon <= TUNING.stagesApart ? horizon : 0;
  const width = 16 * Math.ceil((sharedColumn + 1) / 16);
  return {
    offset: 0,
    width,
    extraRows: 1 + stageCount,
    leadingCount,
    termCount: terms.length,
    vectorsPerAction,
    sharedColumn,
    stageCount,
  };
}

/** How a belief rates the actions. */
export class Scores {
  /** By action: its score, which is −∞ where it is forbidden, and its best vector's column. */
  readonly scores: Float64Array;
  readonly columns: Int32Array;
  best = 0;

  constructor(actionCount: number) {
    this.scores = new Float64Array(actionCount);
    this.columns = new Int32Array(actionCount);
  }
}

export class Actor {
  readonly shape: ActorShape;
  /** The probability of each term: as sources, and by lane with the constants, whose rows are negative. */
  readonly terms: Int32Array;
  readonly inputs: SparseVectors;
  /** By column, for the lane that was scored last. */
  readonly sums: Float32Array;
  private readonly machine: Machine;
  private readonly runs: Runs;
  private readonly reader: LaneProgram;
  private readonly belief: Float32Array;
  private readonly restrictions: readonly { index: number; action: Action; register: number }[];

  constructor(setup: Setup, machine: Machine, runs: Runs) {
    const { termCount, width } = (this.shape = actorShape(setup));
    const { outputs } = setup.reader.parts[0];
    this.machine = machine;
    this.runs = runs;
    this.reader = new LaneProgram(machine, setup.reader);
    this.belief = runs.lanes.registers.subarray(0, LANES * setup.beliefLength);
    this.terms = this.reader.sources(outputs.subarray(0, termCount));
    this.inputs = new SparseVectors(machine, LANES, termCount + 2);
    this.sums = machine.floats(width);
    this.restrictions = setup.actions
      .map((action, index) => ({ index, action: setup.model.actions[action], register: outputs[termCount + index] }))
      .filter(({ action }) => action.stages !== null || action.when !== undefined);
  }

  /** Reads every lane's belief. */
  look(): void {
    const { inputs, reader } = this;
    const { extraRows, stageCount } = this.shape;
    reader.registers.set(this.belief);
    reader.run(0);
    inputs.gather(0, this.terms, ALL_LANES);
    for (let lane = 0; lane < LANES; lane++) {
      inputs.push(lane, -extraRows, 1);
      if (stageCount > 0) inputs.push(lane, this.runs.stagesToGo[lane] - extraRows, 1);
    }
  }

  score(weights: Float32Array, lane: number, into: Scores): void {
    const { inputs, sums } = this;
    const { scores, columns } = into;
    const { width, vectorsPerAction } = this.shape;
    this.machine.kernel.addRows(
      sums.byteOffset,
      0,
      this.termRows(weights),
      width,
      inputs.address(lane),
      inputs.counts[lane],
    );
    for (let action = 0, column = 0; action < scores.length; action++) {
      let winner = column++;
      for (let left = vectorsPerAction - 1; left > 0; left--, column++)
        if (sums[column] > sums[winner]) winner = column;
      scores[action] = sums[winner];
      columns[action] = winner;
    }
    const stagesToGo = this.runs.stagesToGo[lane];
    for (const { index, action, register } of this.restrictions) {
      const holds = this.reader.registers[LANES * register + lane] > 0.5;
      if (!holds || !isAllowed(action, stagesToGo === Infinity ? null : stagesToGo)) scores[index] = -Infinity;
    }
    let best = 0;
    for (let action = 1; action < scores.length; action++) if (scores[action] > scores[best]) best = action;
    into.best = best;
  }

  /** Adds `sums`, taken as a gradient by column, to the rows of the lane's inputs. */
  addGradient(gradient: Float32Array, lane: number): void {
    const { inputs, sums, shape } = this;
    this.machine.kernel.addToRows(
      this.termRows(gradient),
      shape.width,
      inputs.address(lane),
      inputs.counts[lane],
      sums.byteOffset,
    );
  }

  private termRows(matrix: Float32Array): number {
    return matrix.byteOffset + 4 * this.shape.width * this.shape.extraRows;
  }
}
