// The certificate that drops a vector is a mixture of its rivals and the region's walls, which is nowhere in the region
// above the surface. A later vector that is below that mixture in every column needs no LP of its own. It saves about a
// fifth of the LPs, and none where columns are scaled, since each LP then has its own units.

import { ROUNDING_SHARE } from '../../lp/tolerances';
import { Floats, none } from '../../lp/kernel/memory';
import { RowPool } from '../../lp/kernel/pools/row-pool';
import { marginProgram as program } from '../../lp/kernel/programs/margin-program';
import { marginWeight, roundingOfSum, sum } from '../../lp/kernel/proof';

/** Older ones are for vectors far away, and more of them saved no further LPs. */
const CERTIFICATES_HELD = 24;

const mixtures = new RowPool();
let mixture = none<f64>();

export function forgetCertificates(): void {
  mixtures.clear(program.width, CERTIFICATES_HELD, CERTIFICATES_HELD);
}

/** After an LP that dropped the program's own vector. */
export function keepCertificate(): void {
  if (program.isScaled || !(marginWeight > 0)) return;
  if (mixtures.count == CERTIFICATES_HELD) forgetCertificates();
  const width = program.width;
  const constant = sum[width] + roundingOfSum();
  const factor = program.scale / marginWeight;
  mixture = mixture.withRoom(width);
  for (let column = 0; column < width; column++)
    mixture[column] = program.own[column] - factor * (sum[column] + constant);
  mixtures.push(mixtures.count, mixture, 1);
}

/** It must be strictly below, with the error that it carries, since it may itself be part of the mixture. */
export function isBelowCertificate(vector: Floats, error: f64): bool {
  if (mixtures.count == 0) return false;
  mixtures.closest(vector);
  return mixtures.found > error + ROUNDING_SHARE * program.scale;
}
