import type { GeneralSolver } from '../lp/glpk/linear-program.ts';
import type { Address, Instance } from '../lp/instance.ts';
import { KernelEngine } from '../lp/kernel-engine.ts';
import type { Rows } from '../model/rows.ts';
import type { Deadline } from '../support/deadline.ts';
import { compiledModule } from '../support/wasm.ts';
import { BINARY } from './generated/binary.ts';
import type { CrossSumProblem, Pruner, Screening, ScreeningProblem, Sums, Surface, SurfaceProblem } from './pruner.ts';

/** WebAssembly's memory never shrinks, so an instance that pruning has left larger than this is dropped. */
const MAX_IDLE_BYTES = 64 * 2 ** 20;

/** The kernel's simplex method, which hands what it cannot certify to `fallback`. */
export function fastEngine(fallback: GeneralSolver, module = compiledModule(BINARY)): Pruner {
  return new KernelPruner(module, fallback, true);
}

/** Every LP from scratch on a general solver. The kernel only poses the LPs and checks the answers. */
export function referenceEngine(general: GeneralSolver): Pruner {
  return new KernelPruner(compiledModule(BINARY), general, false);
}

/** What kernel/index.ts adds to the LP kernel's exports. */
interface PruningExports {
  upperSurface(
    vectors: Address,
    count: number,
    width: number,
    sure: number,
    tolerance: number,
    kept: Address,
    beliefs: Address,
    hasHints: boolean,
  ): number;
  loadForScreening(vectors: Address, count: number, width: number, tolerance: number): void;
  screen(first: number, end: number, tolerance: number, hints: Address, leads: Address, covers: Address): void;
  crossSum(
    vectors: Address,
    width: number,
    starts: Address,
    outcomes: number,
    witnesses: Address,
    first: number,
    end: number,
    tolerance: number,
  ): void;
  takeLargestError(): number;
}

function pruningIn({ exports }: Instance): PruningExports {
  return exports as unknown as PruningExports;
}

type TakeSums = (count: number, choices: Address, witnesses: Address) => void;

class KernelPruner extends KernelEngine implements Pruner {
  private takeSums: TakeSums | null = null;
  /** The vectors that the last call loaded for screening, if it did. */
  private screened: Rows | null = null;

  upperSurface(
    { vectors: { count, width, cells }, tolerance, hints, sure = 0 }: SurfaceProblem,
    deadline: Deadline,
  ): Surface {
    const surface = this.run(deadline, (kernel) => {
      const vectors = kernel.put('vectors', cells);
      const kept = kernel.reserve('ids', count * Int32Array.BYTES_PER_ELEMENT);
      const beliefs = hints ? kernel.put('beliefs', hints.cells) : kernel.reserve('beliefs', cells.byteLength);
      const size =
        count && pruningIn(kernel).upperSurface(vectors, count, width, sure, tolerance, kept, beliefs, !!hints);
      const witnesses = { count: size, width, cells: kernel.floats(beliefs, size * width).slice() };
      return { kept: kernel.integers(kept, size).slice(), witnesses, error: pruningIn(kernel).takeLargestError() };
    });
    if (this.instance!.exports.memory.buffer.byteLength > MAX_IDLE_BYTES) this.drop();
    return surface;
  }

  screen({ vectors, hints, tolerance, first, end }: ScreeningProblem, deadline: Deadline): Screening {
    const { count, width, cells } = vectors;
    const [size, places] = [end - first, (end - first) * (width + 1)];
    const isLoaded = vectors === this.screened;
    return this.run(deadline, (kernel) => {
      if (!isLoaded) pruningIn(kernel).loadForScreening(kernel.put('vectors', cells), count, width, tolerance);
      this.screened = vectors;
      const hintsAt = kernel.put('beliefs', hints.cells.subarray(first * width, end * width));
      const leads = kernel.reserve('ids', size * Int32Array.BYTES_PER_ELEMENT);
      const covers = kernel.reserve('covers', places * Int32Array.BYTES_PER_ELEMENT);
      pruningIn(kernel).screen(first, end, tolerance, hintsAt, leads, covers);
      return {
        leads: kernel.integers(leads, size).slice(),
        covers: kernel.integers(covers, places).slice(),
        error: pruningIn(kernel).takeLargestError(),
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
      pruningIn(kernel).crossSum(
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
      return (pruningIn(kernel).takeLargestError() * outcomes * (outcomes - 1)) / 2;
    });
  }

  protected override otherImports(): { takeSums: TakeSums } {
    return { takeSums: (count, choices, witnesses) => this.takeSums!(count, choices, witnesses) };
  }

  protected override run<Result>(deadline: Deadline, work: (kernel: Instance) => Result): Result {
    this.screened = null;
    return super.run(deadline, work);
  }

  protected override drop(): void {
    super.drop();
    this.screened = this.takeSums = null;
  }
}
