import { runTask } from '../../library/sweep.ts';
import { EXIT, type ExitStatus } from '../exit.ts';

/** Slurm runs this for each point of `sweep --slurm`. */
export async function main([batch, index]: string[]): Promise<ExitStatus> {
  await runTask(batch, Number(index), Number(process.env.SLURM_CPUS_PER_TASK) || 1);
  return EXIT.done;
}
