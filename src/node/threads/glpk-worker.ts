import type { Claim, LinearProgram } from '../../lp/glpk/linear-program.ts';
import { loadGlpk } from '../../lp/glpk/load-glpk.ts';
import { serve } from './link.ts';

const loading = loadGlpk();

serve<LinearProgram, Claim | null>(async (program, reply) => reply((await loading)(program)));
