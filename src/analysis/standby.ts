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
  isInView = false;

  /** What to show in place of the latest findings, which is mostly themselves. */
  view({ findings, rows }: Assembly): Analysis {
    const [old, { solution }] = [this.#shown, findings];
    this.isInView =
      old !== null &&
      (old.solution?.value ?? null) !== null &&
      old.solution!.valueFunction !== solution?.valueFunction &&
      rows.some(({ entries }) => entries.some(({ outcome }) => outcome === undefined)) &&
      figuresKnown(findings) < figuresKnown(old);
    if (!this.isInView) return (this.#shown = findings);
    const { valueFunction } = old!.solution!;
    const isSameKind = solution!.valueFunction.origin === valueFunction.origin;
    const shown: Solution = isSameKind ? { ...solution!, valueFunction } : old!.solution!;
    return { ...old!, solution: shown, notes: isSameKind ? [...old!.notes, NOTE] : old!.notes };
  }
}
