/** The inner nodes of decision diagrams, each stored once, in typed arrays that the collector need not walk. */
export class NodePool {
  count = 0;
  private levels: Int32Array = new Int32Array(64);
  private starts: Int32Array = new Int32Array(65);
  private edges: Int32Array = new Int32Array(128);
  /** Open addressing; an entry is a node plus one, so that zero is free. */
  private buckets = new Int32Array(128);

  level(node: number): number {
    return this.levels[node];
  }

  child(node: number, value: number): number {
    return this.edges[this.starts[node] + value];
  }

  intern(level: number, children: readonly number[]): number {
    const mask = this.buckets.length - 1;
    let bucket = hash(level, children, 0, children.length) & mask;
    for (; this.buckets[bucket] !== 0; bucket = (bucket + 1) & mask) {
      if (this.holds(this.buckets[bucket] - 1, level, children)) return this.buckets[bucket] - 1;
    }
    const node = this.count++;
    const start = this.starts[node];
    this.levels = withRoom(this.levels, node + 1);
    this.starts = withRoom(this.starts, node + 2);
    this.edges = withRoom(this.edges, start + children.length);
    this.levels[node] = level;
    this.starts[node + 1] = start + children.length;
    this.edges.set(children, start);
    this.buckets[bucket] = node + 1;
    if (2 * this.count > this.buckets.length) this.rehash();
    return node;
  }

  private holds(node: number, level: number, children: readonly number[]): boolean {
    if (this.levels[node] !== level) return false;
    const start = this.starts[node];
    for (let value = 0; value < children.length; value++) {
      if (this.edges[start + value] !== children[value]) return false;
    }
    return true;
  }

  private rehash(): void {
    this.buckets = new Int32Array(2 * this.buckets.length);
    const mask = this.buckets.length - 1;
    for (let node = 0; node < this.count; node++) {
      let bucket = hash(this.levels[node], this.edges, this.starts[node], this.starts[node + 1]) & mask;
      while (this.buckets[bucket] !== 0) bucket = (bucket + 1) & mask;
      this.buckets[bucket] = node + 1;
    }
  }
}

function hash(level: number, children: ArrayLike<number>, from: number, to: number): number {
  let mixed = Math.imul(level + 1, 0x9e3779b1);
  for (let at = from; at < to; at++) {
    mixed = Math.imul(mixed ^ children[at], 0x85ebca6b);
    mixed ^= mixed >>> 15;
  }
  return mixed;
}

function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const grown = new Int32Array(Math.max(length, 2 * array.length));
  grown.set(array);
  return grown;
}
