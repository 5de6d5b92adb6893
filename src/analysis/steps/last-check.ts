// The last check: no guaranteed bound may be below a loss that was enumerated. The two come from separate code, so a
// contradiction is a defect in one of them, and the bound is withdrawn.

import { negligibleLoss } from '../../model/precision.ts';
import { enumeratedLossOf, type Judgement, tightestTotal } from '../result.ts';
import type { Group } from '../scheme-step.ts';
import type { Step } from '../step.ts';

/** What the two computations may differ by, as a share of the bound. It is below the printed digits. */
const AGREEMENT_SHARE = 1e-7;

export function lastCheck(...groups: readonly Group[]): Step {
  return {
    name: 'the last check',
    conclude({ subject, solution, findings: unchecked }) {
      const negligible = negligibleLoss(subject.model, solution.value ?? 0);
      let findings = unchecked;
      for (const { judgement, put } of groups.flatMap((group) => group(unchecked))) {
        if (judgement === null || !isContradicted(judgement, negligible)) continue;
        findings = { ...findings, ...put(withoutGuarantee(judgement), findings) };
        findings = { ...findings, notes: [...findings.notes, defectNote(judgement)] };
      }
      return findings;
    },
  };
}

function isContradicted(judgement: Judgement, negligible: number): boolean {
  const bound = tightestTotal(judgement.totals);
  return judgement.totals.guaranteed && enumeratedLossOf(judgement) > bound * (1 + AGREEMENT_SHARE) + negligible;
}

/** All that is still known of the worst case is the loss that was found, which stands as an estimate. */
function withoutGuarantee(judgement: Judgement): Judgement {
  const totals = {
    u: enumeratedLossOf(judgement),
    e: null,
    eRegion: null,
    guaranteed: false,
    residualTerm: 0,
    merged: false,
  };
  return { ...judgement, totals, lossless: false, repair: null };
}

function defectNote({ name, approximation }: Judgement): string {
  return (
    `A defect in fpomdp: the bound that it worked out for ${approximation === null ? "the search's schemes" : name} is ` +
    'below a loss that it enumerated, so the bound is withdrawn. Please report this, with the model.'
  );
}
