import type { Task } from '../../engine.ts';
import type { Address } from './heap.ts';
import { kernelOn } from './kernel.ts';

export interface Crew {
  readonly memory: WebAssembly.Memory;
  readonly job: Address;
  readonly unit: number;
}

/** Takes parts of the kernel's loops, in a workspace of its own, until the solver's thread is done. */
export const helperTask: Task<Crew, Address, null> = {
  name: 'point helper',
  run({ memory, job, unit }, workspace) {
    const kernel = kernelOn(memory);
    kernel.attach(workspace, unit);
    kernel.joinCrew(job);
    try {
      kernel.help();
    } finally {
      kernel.disband();
    }
    return null;
  },
};
