// What belongs to one thread. Each has its own instance of the kernel, over the one shared memory.

import { Workspace } from './records';

export let scratch: Workspace = changetype<Workspace>(0);
/** Single precision holds values as multiples of this. */
export let unit: f64 = 1;
let work: f64 = 0;

export function attach(workspace: Workspace, valueUnit: f64): void {
  scratch = workspace;
  unit = valueUnit;
}

export function spend<T>(amount: T): void {
  work += f64(amount);
}

export function workDone(): f64 {
  return work;
}

export function isNull<T>(pointer: T): bool {
  return changetype<usize>(pointer) == 0;
}
