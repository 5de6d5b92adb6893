import { analyze } from '../../analysis/analyze.ts';
import { simulate } from '../../analysis/simulate.ts';
import { serveJobs } from './serve-jobs.ts';

serveJobs({ analyze, simulate });
