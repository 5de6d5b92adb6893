import { reportOf } from '../../src/report/report.ts';
import { analysed } from '../support/analysed.ts';

/** A problem's analysis, its report, and its policy under each declared scheme by name or else the search's. */
export function studied(problem, options = {}) {
  const analysis = analysed(problem, options);
  const solved = { model: problem.model, valueFunction: analysis.solution.valueFunction };
  const judged = (name?) => analysis.declared.find((judgement) => judgement.name === name) ?? analysis.found;
  const policy = (name?) => ({ ...solved, plans: judged(name).vectors });
  return {
    problem,
    model: problem.model,
    analysis,
    solved,
    judged,
    policy,
    report: reportOf('model.fpomdp', problem, analysis),
  };
}

/** With a visible variable, a cost, and a density tree. */
export const PATROL = `model Patrol
horizon 3
visible state Cell: 0..1
state Leak[0..1]: bool
observation Wet: bool
initial { Leak[0] ~ bernoulli(0.4)  Leak[1] = Leak[0] }
default {
  Wet ~ bernoulli(if Leak[Cell']' then 0.9 else 0.2)
  cost (if Leak[0] then 3 else 0) + (if Leak[1] then 3 else 0)
}
action Move { Cell' = 1 - Cell }
action Seal { for i in 0..1 { Leak[i]' = Leak[i] and Cell != i }  cost 2 }
scheme Coarse = tree Leak[0]
`;
