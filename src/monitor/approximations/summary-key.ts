import type { Network } from '../inference/network.ts';
import { oncePer } from '../../support/memo.ts';
import { visibleKey } from '../percept.ts';
import type { Approximator, Summary } from './approximator.ts';

/** Of a probability's 52 bits, these last ones are rounding noise. */
const NOISE_BITS = 14;
/** Moves round numbers such as 0.5 off the edges at which the kept bits change. */
const OFF_CENTRE = 1.0000123456789;

const number = new Float64Array(1);
const words = new Int32Array(number.buffer);
let formCount = 0;
const formNumber = oncePer<Approximator, number>(() => formCount++);

/**
 * Equal for beliefs that differ by rounding alone. The rounding is relative, so that an unlikely state is never taken
 * for an impossible one. Null for a belief that is not a summary.
 */
export function summaryKey(network: Network | Summary | null): string | null {
  if (network === null || !('approximator' in network)) return null;
  let [first, second] = [0x243f6a88, 0x13198a2e];
  for (const numbers of network.numbers) {
    for (let at = 0; at < numbers.length; at++) {
      number[0] = numbers[at] * OFF_CENTRE;
      const [low, high] = [words[0] >>> NOISE_BITS, words[1]];
      first = mix(mix(first, high, 0x85ebca6b), low, 0xc2b2ae35);
      second = mix(mix(second, low, 0x9e3779b1), high, 0x27d4eb2f);
    }
    network.workspace.work += 8 * numbers.length;
  }
  return `${formNumber(network.approximator)} ${first} ${second} ${visibleKey(network.workspace.model, network.evidence)}`;
}

function mix(hash: number, word: number, multiplier: number): number {
  const mixed = Math.imul(hash ^ word, multiplier);
  return mixed ^ (mixed >>> 15);
}
