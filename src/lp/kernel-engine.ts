import { checkDeadline, type Deadline, NO_DEADLINE } from '../support/deadline.ts';
import type { GeneralSolver } from './glpk/linear-program.ts';
import { solveChecked } from './glpk/solve-checked.ts';
import { Instance } from './instance.ts';
import type {
  LpEngine,
  MarginProblem,
  MarginSolution,
  SwitchGeometry,
  SwitchTest,
  SwitchVerdict,
} from './lp-engine.ts';
import { loadGeometry } from './load-geometry.ts';

const STAYS: SwitchVerdict = { kind: 'stays' };

/** Runs each call on one instance of the kernel, which is made on first use and replaced after any fault. */
export class KernelEngine implements LpEngine {
  readonly counts = { solved: 0, fallbacks: 0 };
  private readonly instantiate: () => Instance;
  protected instance: Instance | null = null;
  private deadline = NO_DEADLINE;
  /** What the instance's programs hold from earlier calls. */
  private loaded: { vectors?: readonly Float64Array[]; geometry?: SwitchGeometry } = {};

  constructor(module: WebAssembly.Module, general: GeneralSolver, usesSimplex: boolean) {
    this.instantiate = () => {
      const instance: Instance = new Instance(module, {
        checkpoint: () => checkDeadline(this.deadline),
        solveOutside: () => solveChecked(instance, general, this.deadline),
        ...this.otherImports(),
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

  /** What a module that holds more than the LP kernel asks for besides. */
  protected otherImports(): object {
    return {};
  }

  protected run<Result>(deadline: Deadline, work: (kernel: Instance) => Result): Result {
    const kernel = (this.instance ??= this.instantiate());
    this.deadline = deadline;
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

  protected drop(): void {
    this.instance = null;
    this.loaded = {};
  }
}

function loadSwitchVectors(kernel: Instance, vectors: readonly Float64Array[]): void {
  const width = vectors[0].length;
  kernel.exports.loadSwitchVectors(kernel.putAll('switch vectors', vectors, width), vectors.length, width);
}
