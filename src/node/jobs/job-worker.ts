import * as analysis from '../../analysis/analyze.ts';
import { serveJobs } from './serve-jobs.ts';

const { analyze } = { ...analysis };
serveJobs({ analyze, simulate: analyze });
