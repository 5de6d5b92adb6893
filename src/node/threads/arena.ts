// Large typed arrays reach the workers through one block of shared memory, so there is one copy however many workers
// there are. The block serves batch after batch, since shared memory is freed only when every thread has collected it.

/** Below this, a copy in the message costs less than a view. */
const MIN_SHARED_BYTES = 256;

type Numbers = Float64Array | Int32Array;

function isNumbers(value: unknown): value is Numbers {
  return value instanceof Float64Array || value instanceof Int32Array;
}

/** A copy of plain data, with its typed arrays replaced. What is reached twice stays one object. */
function replaceArrays<Data>(data: Data, replace: (array: Numbers) => Numbers): Data {
  const copies = new Map<object, unknown>();
  const copyOf = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (copies.has(value)) return copies.get(value);
    if (isNumbers(value)) return copies.set(value, replace(value)).get(value);
    if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype) return value;
    const copy = (Array.isArray(value) ? value.slice() : { ...value }) as Record<string, unknown>;
    copies.set(value, copy);
    if (Array.isArray(copy)) for (let index = 0; index < copy.length; index++) copy[index] = copyOf(copy[index]);
    else for (const key of Object.keys(copy)) copy[key] = copyOf(copy[key]);
    return copy;
  };
  return copyOf(data) as Data;
}

export class Arena {
  private buffer = new SharedArrayBuffer(0);

  /** The same data, with its large arrays in shared memory. It overwrites what the last call gave. */
  share<Data>(data: Data): Data {
    let used = 0;
    return replaceArrays(data, (array) => {
      if (array.byteLength < MIN_SHARED_BYTES || array.buffer instanceof SharedArrayBuffer) return array;
      if (used + array.byteLength > this.buffer.byteLength) {
        this.buffer = new SharedArrayBuffer(2 * Math.max(this.buffer.byteLength, array.byteLength));
        used = 0;
      }
      const { buffer } = this;
      const view =
        array instanceof Float64Array
          ? new Float64Array(buffer, used, array.length)
          : new Int32Array(buffer, used, array.length);
      view.set(array);
      used += Math.ceil(array.byteLength / 8) * 8;
      return view;
    });
  }
}

/** The same data with none of it in shared memory. A task's output may hold arrays of its input, and outlives the batch. */
export function unshared<Data>(data: Data): Data {
  return replaceArrays(data, (array) => (array.buffer instanceof SharedArrayBuffer ? array.slice() : array));
}
