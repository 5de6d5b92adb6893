// Millions of weights as text would take seconds to parse, so version 2 packs a vector's values: a bit for each column
// that is not zero, and then those numbers, little-endian, both in base 64. Nothing is rounded.

import { base64Of, bytesOfBase64 } from '../../support/base64.ts';
import type { Field } from './field.ts';
import type { PackedNumbers } from './format.ts';

export function packed(values: Float64Array): PackedNumbers {
  const mask = new Uint8Array(Math.ceil(values.length / 8));
  let [count, isSingle] = [0, true];
  for (let column = 0; column < values.length; column++) {
    if (values[column] === 0) continue;
    mask[column >> 3] |= 1 << (column & 7);
    count++;
    if (Math.fround(values[column]) !== values[column]) isSingle = false;
  }
  const bytes = isSingle ? 4 : 8;
  const numbers = new DataView(new ArrayBuffer(bytes * count));
  for (let column = 0, at = 0; column < values.length; column++) {
    if (values[column] === 0) continue;
    if (isSingle) numbers.setFloat32(at, values[column], true);
    else numbers.setFloat64(at, values[column], true);
    at += bytes;
  }
  return { nonzero: base64Of(mask), bytes, numbers: base64Of(new Uint8Array(numbers.buffer)) };
}

export function unpacked(field: Field, length: number): Float64Array {
  const [mask, data] = [bytesAt(field.get('nonzero')), bytesAt(field.get('numbers'))];
  const bytes = field.get('bytes').oneOf(4, 8);
  field.get('nonzero').require(mask.length === Math.ceil(length / 8), `have a bit for each of ${length} columns`);
  const [numbers, values] = [new DataView(data.buffer), new Float64Array(length)];
  let [at, isFinite] = [0, true];
  for (let column = 0; column < length; column++) {
    if ((mask[column >> 3] & (1 << (column & 7))) === 0) continue;
    if (at + bytes <= data.length)
      values[column] = bytes === 4 ? numbers.getFloat32(at, true) : numbers.getFloat64(at, true);
    if (!Number.isFinite(values[column])) isFinite = false;
    at += bytes;
  }
  field.get('numbers').require(at === data.length && isFinite, 'hold a finite number for each bit of nonzero');
  return values;
}

function bytesAt(field: Field): Uint8Array {
  const text = field.text();
  try {
    return bytesOfBase64(text);
  } catch {
    return field.refuse('be in base 64');
  }
}
