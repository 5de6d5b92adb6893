// A better value function makes the schemes, bounds and losses of the old one void. Until their successors have caught
// up they stay in view, with the old vectors and the new bracket on the value.

import type { Solution } from '../solve/solver.ts';
import type { Assembly } from './assemble.ts';
import type { Analysis } from './result.ts';

const NOTE =
  'The value is that of the latest solving. The schemes, their figures and the policy are still those of the ' +
  'value function before it, which may earn less.';

function figuresKnown({ found, recommended, declared, requirements }: Analysis): number {
  const judged = [found, recommended, ...declared].flatMap((one) => [one, one?.totals.e, one?.loss, one?.example]);
  return [...judged, ...requirements].filter((figure) => (figure ?? null) !== null).length;
}

export class Standby {
  #shown: Analysis | null = null;
  /** The old figures are in view, and stay there if the job ends now. */
  outlastsJob = false;

  /** What to show in place of the latest findings, which is mostly themselves. */
  view({ findings, rows }: Assembly, isLast = false): Analysis {
    const [old, { solution }] = [this.#shown, findings];
    const isBehind =
      old !== null &&
      (old.solution?.value ?? null) !== null &&
      old.solution!.valueFunction !== solution?.valueFunction &&
      rows.some(({ entries }) => entries.some(({ outcome }) => outcome === undefined)) &&
      figuresKnown(findings) < figuresKnown(old);
    // A measured value says what the policy beside it earns, and nothing of the optimum.
    this.outlastsJob = isBehind && solution!.valueFunction.origin !== 'factored';
    if (!(isLast ? this.outlastsJob : isBehind)) return (this.#shown = findings);
    const { valueFunction } = old!.solution!;
    // A measured value says what one policy earns, and nothing about the policy before it.
    const isSameKind = solution!.valueFunction.origin === valueFunction.origin && valueFunction.origin !== 'factored';
    const shown: Solution = isSameKind ? { ...solution!, valueFunction } : old!.solution!;
    return { ...old!, solution: shown, notes: isSameKind ? [...old!.notes, NOTE] : old!.notes };
  }
}
