import { JobRunner } from '../node/jobs/job-runner.ts';

/** Runs every job of the library and the command line. */
export const runner = new JobRunner();
