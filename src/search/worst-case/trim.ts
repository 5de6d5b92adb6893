import type { Marginal } from '../../model/approximation.ts';
import { practicalCover } from '../../schemes/junction-tree.ts';
import { constraintCount, parentScheme } from '../../schemes/lattice.ts';
import { schemeWidth } from '../../schemes/marginals.ts';
import { type Deadline, isExpired } from '../../support/deadline.ts';

/**
 * Drops the constraints of a practical scheme that `isEnough` can do without, and gives the smallest practical scheme
 * met on the way. `isEnough` is told the one that is being dropped, and must hold for any scheme that contains one for
 * which it holds.
 */
export function trimmed(
  scheme: readonly Marginal[],
  isEnough: (marginals: readonly Marginal[], dropped: Marginal) => boolean,
  deadline: Deadline,
): readonly Marginal[] {
  const needed = new Set<string>();
  let smallest = scheme;
  let current = scheme;
  while (!isExpired(deadline)) {
    const marginal = current.findLast((candidate) => !needed.has(candidate.join()));
    if (marginal === undefined) break;
    const parent = parentScheme(current, marginal);
    if (!isEnough(parent, marginal)) {
      needed.add(marginal.join());
      continue;
    }
    current = parent;
    const cover = practicalCover(current);
    if (schemeWidth(cover) <= schemeWidth(scheme) && constraintCount(cover, 0) < constraintCount(smallest, 0))
      smallest = cover;
  }
  return smallest;
}
