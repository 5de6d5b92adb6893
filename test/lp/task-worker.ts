// A pool worker that also knows a task with faults.
import { serveTasks } from '../../src/node/threads/serve-tasks.ts';
import { TASKS } from '../../src/node/threads/tasks.ts';
import { probeTask } from './probe-task.ts';

serveTasks([...TASKS, probeTask]);
