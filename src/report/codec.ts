// A report holds typed arrays, infinities and shared tables, which JSON would lose.
import { parse, stringify } from 'devalue';

const LEAST_PACKED = 16;

function isIndexList(value: unknown): value is number[] {
  return Array.isArray(value) && value.length >= LEAST_PACKED && value.every((item) => Object.is(item, item | 0));
}

/** Part of a larger buffer, all of which would otherwise be written, or of a shared one, which cannot be. */
function isBorrowed(value: unknown): value is Float64Array {
  if (!ArrayBuffer.isView(value)) return false;
  return value.byteLength < value.buffer.byteLength || !(value.buffer instanceof ArrayBuffer);
}

export function encode(data: unknown): string {
  return stringify(data, {
    Indices: (value) => isIndexList(value) && Int32Array.from(value),
    Copy: (value) => isBorrowed(value) && value.slice(),
  });
}

export function decode<Data>(text: string): Data {
  return parse(text, { Indices: (packed: Int32Array) => Array.from(packed), Copy: (copy: unknown) => copy });
}
