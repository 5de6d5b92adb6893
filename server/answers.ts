// What the commands do with a valid model, and what they answer.
import { basename, parse } from 'node:path';
import type { CancellationToken } from 'vscode-languageserver';
import { policyToExport } from '../src/analysis/policy.ts';
import type { Analysis } from '../src/analysis/result.ts';
import { canProject } from '../src/analysis/question.ts';
import type { Problem } from '../src/model/problem.ts';
import type { PolicyForm } from '../src/agent/policy-text.ts';
import { writeTextFile } from '../src/node/files.ts';
import type { Job } from '../src/node/jobs/job.ts';
import { boundName, lossText, monitorText, worstCaseText } from '../src/present/judgement.ts';
import { sentences } from '../src/present/lists.ts';
import { standingOf } from '../src/present/standing.ts';
import { schemeSummary } from '../src/present/summaries.ts';
import { exportSentences } from '../src/present/verdict.ts';
import { whyQuestion, whySentences } from '../src/present/why.ts';
import { PARTICLE_FILTERS } from '../src/report/views/subjects.ts';
import { FpomdpError } from '../src/support/errors.ts';
import { capitalized } from '../src/support/words.ts';
import type { OpenModel } from './models/open-model.ts';
import type { Answer, ExportTarget, MonitorChoice } from './protocol.ts';
import { analysisSentences } from './views/status.ts';

const SEARCH = "the search's schemes";
const SEARCH_CHOICE = "the search's choice";

/** A filter's runs are costly, so by default they would be too few to tell anything. The time limit can cut these. */
const PARTICLE_RUNS = 500;

export function nameOf({ scheme, particles }: MonitorChoice): string {
  return scheme ?? (particles === undefined ? SEARCH : monitorText(PARTICLE_FILTERS[particles]));
}

export function monitorChoices(problem: Problem, command: 'simulate' | 'explain'): MonitorChoice[] {
  const filters: MonitorChoice[] =
    command === 'simulate' ? [{ particles: 'plain' }, { particles: 'valueDirected' }] : [];
  return [...(canProject(problem) ? [{}] : []), ...problem.schemes.map(({ name }) => ({ scheme: name })), ...filters];
}

/** Waits for a job, which the request's cancellation stops. An edit meanwhile makes its result worthless. */
async function outcomeOf(model: OpenModel, job: Job, token: CancellationToken): Promise<Analysis> {
  const { problem } = model.record;
  const cancelling = token.onCancellationRequested(() => job.cancel());
  const analysis = await job.result;
  cancelling.dispose();
  if (model.record.problem !== problem) throw new Superseded('The model was edited, so its analysis was dropped.');
  return analysis;
}

/** No error of the user's, so it is told as an answer. */
export class Superseded extends Error {}

/** The analysis in view, once no job is adding to it. */
async function settled(model: OpenModel, token: CancellationToken): Promise<Analysis> {
  const job = model.jobForResults();
  const ended = job && (await outcomeOf(model, job, token));
  return model.record.analysis ?? ended!;
}

function shortfall(analysis: Analysis): string {
  return sentences(standingOf(analysis).sentence, ...analysis.notes);
}

export async function analyze(model: OpenModel, hasReport: boolean, token: CancellationToken): Promise<Answer> {
  const ended = await outcomeOf(model, model.analyze(), token);
  const { problem, analysis } = model.record;
  // A model that was closed meanwhile never hears how its job ended.
  const shown = ended.status === 'cancelled' ? ended : (analysis ?? ended);
  return { message: sentences(...analysisSentences(problem!.model, shown, hasReport)) };
}

export async function simulate(model: OpenModel, subject: MonitorChoice, token: CancellationToken): Promise<Answer> {
  const scheme = model.record.problem!.schemes.find(({ name }) => name === subject.scheme);
  const monitor = subject.particles && PARTICLE_FILTERS[subject.particles];
  const analysis = await outcomeOf(model, model.simulate({ scheme, monitor, runs: monitor && PARTICLE_RUNS }), token);
  const { simulation, found } = analysis;
  if (simulation === null) return { message: sentences('No loss was measured.', shortfall(analysis)) };
  const { loss } = simulation;
  const measured = `Measured loss of ${nameOf(subject)}: ${lossText(loss)}${loss.exact ? ', by enumeration' : ''}.`;
  const worstCase = found?.isTotalTelling ? `${boundName(found)}: ${worstCaseText(found)}.` : '';
  return { message: sentences(measured, worstCase, shortfall(analysis)) };
}

export async function explain(model: OpenModel, subject: MonitorChoice, token: CancellationToken): Promise<Answer> {
  const analysis = await settled(model, token);
  const problem = model.record.problem!;
  const declared = problem.schemes.findIndex(({ name }) => name === subject.scheme);
  const judgement = declared < 0 ? analysis.found : analysis.declared[declared];
  if (judgement?.lossless) {
    return {
      message: schemeSummary(
        problem.model,
        declared < 0 ? { ...judgement, name: capitalized(SEARCH_CHOICE) } : judgement,
      ),
    };
  }
  const explanation = judgement && whySentences(problem.model, analysis.solution!.valueFunction, judgement);
  if (!explanation) {
    return { message: sentences('The search for such a belief did not get to run.', shortfall(analysis)) };
  }
  const detail = explanation.join('\n\n');
  return { message: whyQuestion(judgement, declared < 0 ? SEARCH_CHOICE : judgement.name), detail };
}

async function writtenPolicy(
  model: OpenModel,
  form: PolicyForm,
  path: string,
  token: CancellationToken,
): Promise<{ text: string; notes: string[] }> {
  const analysis = await settled(model, token);
  const policy = policyToExport(model.record.problem!.model, analysis);
  if (token.isCancellationRequested) throw new Superseded('The export was cancelled.');
  if (policy === null) throw new FpomdpError(sentences('There is no policy to export.', shortfall(analysis)));
  const { policyText } = await import('../src/agent/policy-text.ts');
  return {
    text: policyText(policy, form, parse(path).name),
    notes: [...exportSentences(policy.model, analysis), standingOf(analysis).sentence],
  };
}

/** The editor's dialog has asked before a file is replaced. */
export async function exportTo(
  model: OpenModel,
  target: ExportTarget,
  path: string,
  token: CancellationToken,
): Promise<Answer> {
  const problem = model.record.problem!;
  const { text, notes } =
    target === 'policy' || target === 'c' || target === 'python'
      ? await writtenPolicy(model, target, path, token)
      : (await import('../src/formats/write.ts')).writeModel(problem, target);
  writeTextFile(path, text, { overwrite: true });
  return { message: sentences(`Wrote ${basename(path)}.`, ...notes) };
}
