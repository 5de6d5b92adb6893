import { TooLargeError } from '../../support/errors.ts';
import { BINARY } from './generated/binary.ts';
import { MAX_PAGES, PAGE_BYTES } from './pages.ts';

/** The hot loops, from assembly/loops.ts. Arguments that end in `At` are addresses in the heap. */
interface Loops {
  /** Where `highestRow` and `closestRow` leave the value of the row that they found. */
  valueAddress(): number;
  /** The slot of the pool's row with the largest product with a sparse point, or -1 if it has none but `skipped`. */
  highestRow(
    poolAt: number,
    idsAt: number,
    width: number,
    count: number,
    skipped: number,
    columnsAt: number,
    massesAt: number,
    support: number,
  ): number;
  /** The slot of the row that comes closest to covering `own`: the largest component of own − row is least. */
  closestRow(poolAt: number, idsAt: number, width: number, count: number, skipped: number, ownAt: number): number;
  copyRow(fromAt: number, fromSlot: number, toAt: number, toSlot: number, width: number): void;
  /** target += factor × source. Both must have room for an even number of cells. */
  addMultiple(targetAt: number, factor: number, sourceAt: number, width: number): void;
  /** Writes a row below the tableau's last line, in terms of the nonbasic variables. */
  express(
    cellsAt: number,
    stride: number,
    width: number,
    height: number,
    basicAt: number,
    nonbasicAt: number,
    rowAt: number,
  ): void;
  /** Solves `line` for the variable at `position`, and substitutes it in the first `height` lines. */
  pivot(cellsAt: number, stride: number, width: number, height: number, line: number, position: number): void;
  copyLine(cellsAt: number, stride: number, width: number, from: number, to: number): void;
  /** The dual simplex method's ratio test, over the positions that hold a 1 at `freeAt`. It gives -1 if none fits. */
  enteringPosition(
    costsAt: number,
    lineAt: number,
    freeAt: number,
    width: number,
    sign: number,
    slack: number,
    leastPivot: number,
  ): number;
}

// Each thread has a heap of its own. It is "shared" only because views of such a memory stay valid when it grows.
const heap = new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true });

/** The first page belongs to the module. */
let top = PAGE_BYTES;

function instantiate(): Loops {
  const text = atob(BINARY);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory: heap } });
  return exports as unknown as Loops;
}

export const loops = instantiate();

export const foundValue = new Float64Array(heap.buffer, loops.valueAddress(), 1);

const ALIGNMENT = 64;

function allocate(bytes: number): number {
  const address = top;
  const end = address + Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
  if (end > MAX_PAGES * PAGE_BYTES) {
    throw new TooLargeError(`The LPs need more than the kernel's limit of 2 GB: one table has ${bytes >>> 20} MB.`);
  }
  if (end > heap.buffer.byteLength) heap.grow(Math.ceil((end - heap.buffer.byteLength) / PAGE_BYTES));
  top = end;
  return address;
}

/** An array in the heap. Nothing there is freed, so each belongs to an object of which a thread has only one. */
export class HeapArray<View extends Float64Array | Int32Array> {
  view: View;
  address = 0;
  private readonly type: ViewType<View>;

  constructor(type: ViewType<View>) {
    this.type = type;
    this.view = new type(heap.buffer, 0, 0);
  }

  /** Makes room. If that moves the array, what it held is lost. */
  reserve(length: number): void {
    if (length <= this.view.length) return;
    const capacity = Math.max(length, 2 * this.view.length, ALIGNMENT);
    this.address = allocate(capacity * this.type.BYTES_PER_ELEMENT);
    this.view = new this.type(heap.buffer, this.address, capacity);
  }
}

interface ViewType<View> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, address: number, length: number): View;
}
