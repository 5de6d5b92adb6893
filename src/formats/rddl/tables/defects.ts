// A table has a row for every state, also for those that no run reaches, and there a definition may well be undefined.
// Whether a state can be reached is as hard as planning, so random runs look for it: a defect that one of them meets is
// an error, and any other a warning.

import { isAvailable, type Model } from '../../../model/model.ts';
import { type Assignment, lookUp, type Table } from '../../../model/table.ts';
import { drawStart, drawStep, stateAfter } from '../../../monitor/simulator.ts';
import type { Span } from '../../../support/finding.ts';
import { seededRandom } from '../../../support/random.ts';
import { counted } from '../../../support/words.ts';
import type { Findings } from '../../reading/findings.ts';
import type { Place } from '../work.ts';
import type { Defect } from './lottery.ts';

/** Where a definition or a reward term is undefined. */
export interface Hazard extends Place {
  readonly tableUnder: (action: number) => Table<Defect | undefined>;
  /** Those in states that no constraint rules out. */
  readonly suspects: readonly Defect[];
}

/** The variables drawn and the tables looked at in all runs: some hundredths of a second. */
const SEARCH_WORK = 300_000;
const LONGEST_RUN = 200;

export function reportDefects(model: Model, hazards: readonly Hazard[], findings: Findings): void {
  const reported = new Set<number>();
  const report = (severity: 'error' | 'warning', hazard: Hazard, defect: Defect, sequel: string): void => {
    const span: Span = defect.span ?? hazard.span;
    if (reported.has(span.start)) return;
    reported.add(span.start);
    const message = `${hazard.subject.replace(/^the /, 'The ')} ${defect.problem}${sequel}`;
    if (severity === 'error') findings.error('undefined-value', message, span);
    else findings.warn('undefined-value', message, span);
  };
  const eachSuspect = (severity: Defect['severity'], visit: (hazard: Hazard, defect: Defect) => void): void => {
    for (const hazard of hazards)
      for (const defect of hazard.suspects) if (defect.severity === severity) visit(hazard, defect);
  };

  eachSuspect('error', (hazard, defect) => report('error', hazard, defect, '.'));
  const doubtful = hazards.filter(({ suspects }) => suspects.some(({ severity }) => severity === undefined));
  walk(model, doubtful.length, (action, step, stepsBefore) => {
    for (const hazard of doubtful) {
      const defect = lookUp(hazard.tableUnder(action), step);
      if (defect === undefined || defect.severity !== undefined) continue;
      const state =
        stepsBefore === 0 ? 'the initial state' : `a state that a run reached in ${counted(stepsBefore, 'step')}`;
      report('error', hazard, defect, `, in ${state}.`);
    }
    return reported.size > 0;
  });
  eachSuspect('warning', (hazard, defect) => report('warning', hazard, defect, `. ${defect.remedy}.`));
  if (findings.errorCount > 0) return;
  eachSuspect(undefined, (hazard, defect) =>
    report('warning', hazard, defect, ` in some states, which no trial run reached. ${defect.remedy}.`),
  );
}

/** Shows steps of random runs to `visit`, until it returns true. Every other run keeps to one action while it can. */
function walk(
  model: Model,
  tables: number,
  visit: (action: number, step: Assignment, stepsBefore: number) => boolean,
): void {
  if (tables === 0) return;
  const { actions, states, observations } = model;
  const random = seededRandom(0);
  const length = Math.min(model.horizon ?? LONGEST_RUN, LONGEST_RUN);
  for (let run = 0, work = 0; work < SEARCH_WORK; run++) {
    let state = drawStart(model, random);
    for (let stepsBefore = 0; stepsBefore < length && work < SEARCH_WORK; stepsBefore++) {
      let action = run % 2 === 0 ? (run / 2) % actions.length : Math.floor(random() * actions.length);
      for (; !isAvailable(actions[action], null, state); work++) action = (action + 1) % actions.length;
      const step = drawStep(model, actions[action], state, random);
      if (visit(action, step, stepsBefore)) return;
      state = stateAfter(model, step);
      work += states.length + observations.length + tables;
    }
  }
}
