import { judgeVectorTask } from '../../bounds/judge.ts';
import { lossRunsTask } from '../../evaluate/runs/sampled-loss.ts';
import { searchVectorTask } from '../../search/worst-case/search-vector.ts';
import { crossSumTask } from '../../solve/exact/prune/cross-sum.ts';
import { pruneOutcomeTask } from '../../solve/exact/prune/incremental-pruning.ts';
import { screenTask } from '../../solve/exact/prune/union.ts';
import { learningTask } from '../../solve/factored/round.ts';
import { helperTask } from '../../solve/point/memory/helper.ts';
import type { AnyTask } from './serve-tasks.ts';

/** The tasks that pool workers know. One that is missing here still runs, but on the calling thread alone. */
export const TASKS: readonly AnyTask[] = [
  pruneOutcomeTask,
  crossSumTask,
  screenTask,
  helperTask,
  learningTask,
  lossRunsTask,
  judgeVectorTask,
  searchVectorTask,
];
