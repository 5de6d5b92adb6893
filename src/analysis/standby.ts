// A better value function makes the schemes, bounds and losses of the old one void. Until their successors have caught
// up they stay in view, with the old vectors and the new bracket on the value.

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
    const old = this.#shown;
    const [before, latest] = [old?.solution ?? null, findings.solution];
    const isBehind =
      before !== null &&
      before.value !== null &&
      before.valueFunction !== latest?.valueFunction &&
      rows.some(({ entries }) => entries.some(({ outcome }) => outcome === undefined)) &&
      figuresKnown(findings) < figuresKnown(old!);
    // A bracket holds beside any policy. A measured value says what one policy earns, and nothing of the one before it.
    this.outlastsJob = isBehind && latest!.valueFunction.origin !== 'factored';
    if (!(isLast ? this.outlastsJob : isBehind)) return (this.#shown = findings);
    const { valueFunction } = before!;
    if (!this.outlastsJob || latest!.valueFunction.origin !== valueFunction.origin) return old!;
    return { ...old!, solution: { ...latest!, valueFunction }, notes: [...old!.notes, NOTE] };
  }
}
