import { checkpoint } from './host';

const CELLS_PER_CHECKPOINT = 1 << 21;

let cellsLeft = CELLS_PER_CHECKPOINT;

/** Counts work, in cells read or written, so that the host can look at its deadline. A `WorkCounter` would cost a call out of WebAssembly each time. */
export function spend(cells: i32): void {
  cellsLeft -= cells;
  if (cellsLeft > 0) return;
  cellsLeft = CELLS_PER_CHECKPOINT;
  checkpoint();
}
