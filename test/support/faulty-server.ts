// The language server, on a worker in which a model's name picks a fault.
import { serve } from '../../server/serve.ts';
import { JobRunner } from '../../src/node/jobs/job-runner.ts';

serve(new JobRunner(new URL('faulty-worker.ts', import.meta.url)));
