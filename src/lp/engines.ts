import { checkDeadline, type Deadline, NO_DEADLINE } from '../support/deadline.ts';
import type { GeneralSolver } from './glpk/linear-program.ts';
import { solveChecked } from './glpk/solve-checked.ts';
import { builtKernel, Instance } from './instance.ts';
import type {
  CrossSumProblem,
  LpEngine,
  MarginProblem,
  MarginSolution,
  Screening,
  ScreeningProblem,
  Sums,
  Surface,
  SurfaceProblem,
  SwitchGeometry,
  SwitchTest,
  SwitchVerdict,
} from './lp-engine.ts';
import type { Rows } from '../model/rows.ts';
import { loadGeometry } from './load-geometry.ts';

/** WebAssembly's memory never shrinks, so an instance that pruning has left larger than this is dropped. */
const MAX_IDLE_BYTES = 64 * 2 ** 20;

/** The kernel's simplex method, which hands what it cannot certify to `fallback`. */
export function fastEngine(fallback: GeneralSolver, module = builtKernel()): LpEngine {
  return new KernelEngine(module, fallback, true);
}

/** Every LP from scratch on a general solver. The kernel only poses the LPs and checks the answers. */
export function referenceEngine(general: GeneralSolver): LpEngine {
  return new KernelEngine(builtKernel(), general, false);
}

const STAYS: SwitchVerdict = { kind: 'stays' };

class KernelEngine implements LpEngine {
  readonly counts = { solved: 0, fallbacks: 0 };
  private readonly instantiate: () => Instance;
  private instance: Instance | null = null;
  private deadline = NO_DEADLINE;
  private takeSums: (count: number, choices: number, witnesses: number) => void = () => {};
  /** What the instance's programs hold from earlier calls. */
  private loaded: { screened?: Rows; vectors?: readonly Float64Array[]; geometry?: SwitchGeometry } = {};

  constructor(module: WebAssembly.Module, general: GeneralSolver, usesSimplex: boolean) {
    this.instantiate = () => {
      const instance: Instance = new Instance(module, {
        checkpoint: () => checkDeadline(this.deadline),
        solveOutside: () => solveChecked(instance, general, this.deadline),
        takeSums: (count, choices, witnesses) => this.takeSums(count, choices, witnesses),
      });
      if (!usesSimplex) instance.exports.skipSimplex();
      return instance;
    };
  }

  maximizeMargin({ margins, floors }: MarginProblem, threshold = NaN, deadline = NO_DEADLINE): MarginSolution {
    return this.run(deadline, (kernel) => {
      const { exports } = kernel;
      const width = margins[0].length;
      const marginsAt = kernel.putAll('vectors', margins, width, 1);
      const floorsAt = kernel.putAll('beliefs', floors, width);
      exports.maximizeMargin(marginsAt, margins.length, width, floorsAt, floors.length, threshold);
      const [lower, upper] = [exports.lowerBound(), exports.upperBound()];
      if (lower === -Infinity) return { lower, upper, belief: null };
      return { lower, upper: Math.max(lower, upper), belief: kernel.floats(exports.denseWitness(), width).slice() };
    });
  }

  upperSurface(
    { vectors: { count, width, cells }, tolerance, hints, sure = 0 }: SurfaceProblem,
    deadline: Deadline,
  ): Surface {
    const surface = this.run(deadline, (kernel) => {
      const vectors = kernel.put('vectors', cells);
      const kept = kernel.reserve('ids', count * Int32Array.BYTES_PER_ELEMENT);
      const beliefs = hints ? kernel.put('beliefs', hints.cells) : kernel.reserve('beliefs', cells.byteLength);
      const size = count && kernel.exports.upperSurface(vectors, count, width, sure, tolerance, kept, beliefs, !!hints);
      const witnesses = { count: size, width, cells: kernel.floats(beliefs, size * width).slice() };
      return { kept: kernel.integers(kept, size).slice(), witnesses, error: kernel.exports.takeLargestError() };
    });
    if (this.instance!.exports.memory.buffer.byteLength > MAX_IDLE_BYTES) this.drop();
    return surface;
  }

  screen({ vectors, hints, tolerance, first, end }: ScreeningProblem, deadline: Deadline): Screening {
    const { count, width, cells } = vectors;
    const [size, places] = [end - first, (end - first) * (width + 1)];
    const isLoaded = vectors === this.loaded.screened;
    return this.run(deadline, (kernel) => {
      if (!isLoaded) kernel.exports.loadForScreening(kernel.put('vectors', cells), count, width, tolerance);
      this.loaded.screened = vectors;
      const hintsAt = kernel.put('beliefs', hints.cells.subarray(first * width, end * width));
      const leads = kernel.reserve('ids', size * Int32Array.BYTES_PER_ELEMENT);
      const covers = kernel.reserve('covers', places * Int32Array.BYTES_PER_ELEMENT);
      kernel.exports.screen(first, end, tolerance, hintsAt, leads, covers);
      return {
        leads: kernel.integers(leads, size).slice(),
        covers: kernel.integers(covers, places).slice(),
        error: kernel.exports.takeLargestError(),
      };
    });
  }

  crossSum(problem: CrossSumProblem, deadline: Deadline, visit: (sums: Sums) => void): number {
    const { vectors, starts, witnesses, first, end, tolerance } = problem;
    const { width } = vectors;
    const outcomes = starts.length - 1;
    return this.run(deadline, (kernel) => {
      this.takeSums = (count, choices, beliefs) =>
        visit({
          choices: kernel.integers(choices, count * outcomes).slice(),
          witnesses: { count, width, cells: kernel.floats(beliefs, count * width).slice() },
        });
      const vectorsAt = kernel.put('vectors', vectors.cells);
      const witnessesAt = kernel.put('beliefs', witnesses.cells);
      kernel.exports.crossSum(
        vectorsAt,
        width,
        kernel.put('ids', starts),
        outcomes,
        witnessesAt,
        first,
        end,
        tolerance,
      );
      // Each level prunes the outcomes below it.
      return (kernel.exports.takeLargestError() * outcomes * (outcomes - 1)) / 2;
    });
  }

  switchTest(
    vectors: readonly Float64Array[],
    geometry: SwitchGeometry,
    tolerance: number,
    deadline = NO_DEADLINE,
  ): SwitchTest {
    return (from, to) =>
      this.run(deadline, (kernel) => {
        const { exports } = kernel;
        if (vectors !== this.loaded.vectors) loadSwitchVectors(kernel, (this.loaded.vectors = vectors));
        if (geometry !== this.loaded.geometry) loadGeometry(kernel, (this.loaded.geometry = geometry));
        if (exports.provesNoSwitch(from, to, tolerance)) return STAYS;
        if (exports.lowerBound() <= 0) return { kind: 'undecided' };
        const width = geometry.blocks.length;
        const both = kernel.floats(exports.denseWitness(), 2 * width);
        return { kind: 'switches', before: both.slice(0, width), after: both.slice(width) };
      });
  }

  private run<Result>(deadline: Deadline, work: (kernel: Instance) => Result): Result {
    const kernel = (this.instance ??= this.instantiate());
    this.deadline = deadline;
    this.loaded.screened = undefined;
    try {
      return work(kernel);
    } catch (error) {
      // The kernel was stopped at some point in its work, so its state cannot be trusted.
      this.drop();
      throw error;
    } finally {
      this.counts.solved += kernel.exports.takeSolvedCount();
      this.counts.fallbacks += kernel.exports.takeFallbackCount();
    }
  }

  private drop(): void {
    this.instance = null;
    this.loaded = {};
    this.takeSums = () => {};
  }
}

function loadSwitchVectors(kernel: Instance, vectors: readonly Float64Array[]): void {
  const width = vectors[0].length;
  kernel.exports.loadSwitchVectors(kernel.putAll('switch vectors', vectors, width), vectors.length, width);
}
