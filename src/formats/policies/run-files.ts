import type { Model } from '../../model/model.ts';
import type { AlphaVector } from '../../model/value-function.ts';
import { FpomdpError } from '../../support/errors.ts';
import type { SourceFile } from '../../support/finding.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { isStaged } from '../writing/clock.ts';
import { firstLength, readAlpha } from './alpha.ts';
import type { EpochReader } from './epochs.ts';
import { exportedStates, type ExportedStates } from './exported-states.ts';
import { inFile } from './fields.ts';
import { runFiles } from './format.ts';
import { readGraph } from './graph.ts';
import { type Sets, sizesOf, type Slices, sliceVectors } from './stages.ts';

/** The text of another file of the run, or null if there is none. */
export type ReadSibling = (path: string) => string | null;

export interface Epoch {
  readonly setsAt: (stagesToGo: number | null) => Sets;
  /** Whether its states count the stages to go, so that it holds the vectors of every stage. */
  readonly countsStages: boolean;
  /** The path of its graph, if it has one. */
  readonly graph: string | null;
  readonly places: Slices['places'];
  /** Why a graph beside its vectors is not used. */
  readonly notes: readonly string[];
}

/** The files of a run, by way of the one that the user named. */
export class Run {
  readonly pathOf: ReturnType<typeof runFiles>;
  private readonly named: SourceFile;
  private readonly model: Model;
  private readonly readSibling: ReadSibling;
  private readonly vectors = new Map<string, AlphaVector[]>();
  /** By the length of a vector. */
  private readonly exported = new Map<number, ExportedStates | null>();

  constructor(named: SourceFile, model: Model, readSibling: ReadSibling) {
    this.pathOf = runFiles(named.path);
    [this.named, this.model, this.readSibling] = [named, model, readSibling];
  }

  open(kind: 'alpha' | 'pg', epoch: number | string): SourceFile | null {
    const path = this.pathOf(kind, epoch);
    const text = path.toLowerCase() === this.named.path.toLowerCase() ? this.named.text : this.readSibling(path);
    return text === null ? null : { path, text };
  }

  vectorsIn(alpha: SourceFile): AlphaVector[] {
    const count = this.exportedStatesOf(alpha)?.count ?? sizesOf(this.model).states;
    return lookUpOrMake(this.vectors, alpha.path, () => inFile(alpha, (text) => readAlpha(text, this.model, count)));
  }

  readonly vectorsAt: EpochReader = (epoch) => {
    const alpha = this.open('alpha', epoch);
    try {
      return alpha === null ? undefined : this.vectorsIn(alpha);
    } catch (error) {
      if (error instanceof FpomdpError) return null;
      throw error;
    }
  };

  epoch(alpha: SourceFile, graph: SourceFile | null): Epoch {
    const model = this.model;
    const [exported, vectors] = [this.exportedStatesOf(alpha), this.vectorsIn(alpha)];
    if (exported !== null) {
      const setsAt: Epoch['setsAt'] = (stagesToGo) => exported.setsAt(vectors, stagesToGo);
      return { setsAt, countsStages: isStaged(model), graph: null, places: [], notes: [] };
    }
    const linked = graph && inFile(graph, (text) => readGraph(text, model, vectors));
    const notes: string[] = [];
    if (graph !== null && linked === null) {
      const mismatch = `${graph.path} and ${alpha.path} are not from the same run: their nodes and vectors differ.`;
      if (/pg\d*$/i.test(this.named.path)) throw new FpomdpError(mismatch);
      notes.push(`${mismatch} The graph is not used.`);
    }
    const { sets, places } = sliceVectors(model, linked ?? vectors);
    return { setsAt: () => sets, countsStages: false, graph: linked && graph!.path, places, notes };
  }

  private exportedStatesOf(alpha: SourceFile): ExportedStates | null {
    const length = inFile(alpha, firstLength);
    return lookUpOrMake(this.exported, length, () => exportedStates(this.model, length));
  }
}
