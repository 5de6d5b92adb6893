import { Floats } from '../memory';

export function pairAt(cells: Floats, index: i32): v128 {
  return v128.load(cells.from(index).address);
}

export function setPair(cells: Floats, index: i32, pair: v128): void {
  v128.store(cells.from(index).address, pair);
}

/** sum + factor × term */
export function plusScaled(sum: v128, factor: v128, term: v128): v128 {
  return f64x2.add(sum, f64x2.mul(factor, term));
}

export function largerInBoth(pair: v128): v128 {
  return f64x2.pmax(pair, v128.shuffle<f64>(pair, pair, 1, 0));
}
