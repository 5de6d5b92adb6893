import { hashOf } from '../hash.ts';

/** Numbers codes of one width in the order in which they are first met. */
export class CodeList {
  readonly width: number;
  count = 0;
  codes: Int32Array;
  /** An open hash table of indices plus 1, at most half full. */
  private table = new Int32Array(16);

  constructor(width: number) {
    this.width = width;
    this.codes = new Int32Array(8 * width);
  }

  /** Of the code that starts at the offset. A new one is added. */
  indexOf(source: Int32Array, offset: number): number {
    const { width, codes, table } = this;
    const mask = table.length - 1;
    let place = hashOf(source, offset, offset + width) & mask;
    for (; table[place] !== 0; place = (place + 1) & mask) {
      const start = (table[place] - 1) * width;
      let word = 0;
      while (word < width && codes[start + word] === source[offset + word]) word++;
      if (word === width) return table[place] - 1;
    }
    for (let word = 0; word < width; word++) codes[this.count * width + word] = source[offset + word];
    table[place] = ++this.count;
    if (2 * this.count === table.length) this.grow();
    return this.count - 1;
  }

  /** The indices, in the dictionary order of their codes. */
  sorted(): Int32Array {
    const { width, codes, count } = this;
    let order = new Int32Array(count).map((_, index) => index);
    const keys = new Float64Array(count);
    // A stable sort for each word, from the last. A word and a place fit in one double.
    for (let word = width - 1; word >= 0; word--) {
      for (let place = 0; place < count; place++) keys[place] = codes[order[place] * width + word] * count + place;
      keys.sort();
      const before = order;
      order = new Int32Array(count);
      for (let place = 0; place < count; place++) order[place] = before[keys[place] % count];
    }
    return order;
  }

  private grow(): void {
    const { width, count } = this;
    const codes = new Int32Array(2 * this.codes.length);
    codes.set(this.codes);
    const table = new Int32Array(2 * this.table.length);
    for (let index = 0; index < count; index++) {
      let place = hashOf(codes, index * width, (index + 1) * width) & (table.length - 1);
      while (table[place] !== 0) place = (place + 1) & (table.length - 1);
      table[place] = index + 1;
    }
    [this.codes, this.table] = [codes, table];
  }
}
