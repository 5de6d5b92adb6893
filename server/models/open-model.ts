import type { AnalysisOptions } from '../../src/analysis/options.ts';
import { type Analysis, NOTHING_YET } from '../../src/analysis/result.ts';
import { NO_BUDGET, type Problem } from '../../src/model/problem.ts';
import type { Job } from '../../src/node/jobs/job.ts';
import type { JobSpec } from '../../src/node/jobs/messages.ts';
import type { Settings } from '../../src/options/types.ts';
import { type KnownValue, knownValueOf } from '../../src/present/value-change.ts';
import { isSameData } from '../../src/support/same-data.ts';
import type { Source } from '../documents/source.ts';
import { budgetFor, specFor } from '../settings.ts';
import { DISCARD_GRACE_SECONDS, HANDOVER_GRACE_SECONDS, type Lane } from './lane.ts';
import type { ModelRecord } from './record.ts';
import { covers, fuller, isSameQuestion, type Run } from './run.ts';

const DEBOUNCE_MS = 150;
/** After an edit to a scheme, the budget or a requirement, which solves nothing again. */
const SHORT_DEBOUNCE_MS = 20;

/** What all open models share. */
export interface Host {
  readonly backgroundLane: Lane;
  readonly commandLane: Lane;
  readonly settings: Settings;
  isWatched(model: OpenModel): boolean;
  /** Its record changed, and the editor should know at once. */
  changed(model: OpenModel): void;
  /** Its running job has news, which can wait a moment. */
  progressed(model: OpenModel): void;
  /** One of its jobs has ended, whether or not its result is still wanted. */
  jobEnded(model: OpenModel, analysis: Analysis): void;
}

interface ActiveRun extends Run {
  analysis: Analysis;
  readonly job: Job;
  /** The user asked for it, so only an edit or the user ends it early. */
  readonly asked: boolean;
}

/** One open document: its latest reading, the job that is for it, and the last job that ended. */
export class OpenModel {
  #source: Source;
  #lastValid: Source | null = null;
  /** The reading's problem, or an equal one that a run already has, so that `===` tells whether a run is for it. */
  #problem: Problem | null = null;
  #active: ActiveRun | null = null;
  #ended: Run | null = null;
  /** The last value that was shown. It outlives edits that break the model or come before the next value. */
  #shown: KnownValue | null = null;
  #valueBeforeEdit: KnownValue | null = null;
  #debounce: NodeJS.Timeout | null = null;
  readonly #simulations = new Set<Job>();
  readonly #host: Host;

  constructor(source: Source, host: Host) {
    this.#source = source;
    this.#host = host;
    this.#adopt(source);
  }

  get uri(): string {
    return this.#source.textDocument.uri;
  }

  get record(): ModelRecord {
    const budget = budgetFor(this.#problem?.budget ?? NO_BUDGET, this.#host.settings);
    const base = { source: this.#source, lastValid: this.#lastValid, problem: this.#problem, budget };
    const nothing = { ...base, analysis: null, outdated: null, valueBeforeEdit: this.#valueBeforeEdit };
    if (this.#problem === null) return { ...nothing, state: 'broken' };
    const run = this.#active === null ? this.#ended : fuller(this.#active, this.#ended);
    if (run !== null && (this.#active !== null || isSameQuestion(run.spec, this.#spec(0)))) {
      return { ...nothing, state: run.analysis.status, analysis: run.analysis };
    }
    if (this.#debounce !== null) return { ...nothing, state: 'running', analysis: NOTHING_YET };
    return { ...nothing, state: run === null ? 'idle' : 'outdated', outdated: run };
  }

  /** Takes a new version. An edit that leaves the problem as it was, such as one to a comment, disturbs nothing. */
  update(source: Source): void {
    const [before, lastValid] = [this.#problem, this.#lastValid?.reading.problem];
    this.#shown = (before && knownValueOf(before.model, this.record.analysis?.solution)) ?? this.#shown;
    this.#adopt(source);
    if (this.#problem !== before) {
      const isSameModel = this.#problem !== null && isSameData(this.#problem.model, lastValid?.model);
      if (this.#problem !== null && !isSameModel) this.#valueBeforeEdit = this.#shown;
      // Text that is broken for the moment may well come back as the same model.
      this.stopJobs(isSameModel || this.#problem === null ? HANDOVER_GRACE_SECONDS : DISCARD_GRACE_SECONDS);
      if (this.#host.settings.trigger === 'onChange' && this.#isDue()) {
        this.#debounce = setTimeout(() => this.analyzeIfDue(), isSameModel ? SHORT_DEBOUNCE_MS : DEBOUNCE_MS);
      }
    }
    this.#host.changed(this);
  }

  /** Starts a background job, unless the trigger is manual or the job would tell nothing new. */
  analyzeIfDue(): void {
    this.#stopDebounce();
    const { trigger, backgroundSeconds } = this.#host.settings;
    if (trigger !== 'manual' && this.#isDue()) this.#start(this.#spec(backgroundSeconds), false);
    this.#host.changed(this);
  }

  /** After a change of settings, or of what is watched. Edits that wait for a save go on waiting. */
  reconsider(): void {
    const edited = (this.#active ?? this.#ended)?.spec.problem !== this.#problem;
    if (this.#host.settings.trigger === 'onSave' && edited) this.#host.changed(this);
    else this.analyzeIfDue();
  }

  /** With the larger budget. The model must be valid. */
  analyze(): Job {
    this.#stopDebounce();
    const spec = this.#spec(this.#host.settings.commandSeconds);
    if (this.#active?.asked && covers(this.#active, spec)) return this.#active.job;
    const job = this.#start({ ...spec, resumes: 'always' }, true);
    this.#host.changed(this);
    return job;
  }

  /** The job that is under way, or one that starts now if no result is in view. The model must be valid. */
  jobForResults(): Job | null {
    if (this.#debounce !== null) this.analyzeIfDue();
    return this.#active?.job ?? (this.record.analysis?.found ? null : this.analyze());
  }

  /** The model must be valid. The result goes to the caller alone. */
  simulate(subject: Pick<AnalysisOptions, 'scheme' | 'monitor' | 'runs'>): Job {
    const spec = this.#spec(this.#host.settings.commandSeconds);
    const options = { ...spec.options, depth: undefined, ...subject };
    const job = this.#submit(
      this.#host.commandLane,
      { ...spec, kind: 'simulate', options, resumes: 'measuresOnly' },
      () => {},
    );
    this.#simulations.add(job);
    void job.result.then(() => this.#simulations.delete(job));
    return job;
  }

  /** Stops every job, and keeps its best result so far. Returns whether there was one. */
  cancel(): boolean {
    if (this.#debounce !== null) this.analyzeIfDue();
    const jobs = [...this.#simulations, ...(this.#active === null ? [] : [this.#active.job])];
    for (const job of jobs) job.cancel();
    return jobs.length > 0;
  }

  /** Their results are no longer wanted, though their work is kept. */
  stopJobs(graceSeconds = HANDOVER_GRACE_SECONDS): void {
    this.#stopDebounce();
    for (const job of [...this.#simulations, this.#active?.job]) job?.cancel(graceSeconds);
    this.#active = null;
  }

  #adopt(source: Source): void {
    const { problem } = source.reading;
    const known = [...new Set([this.#problem, this.#ended?.spec.problem])];
    this.#source = source;
    this.#problem = problem && (known.find((other) => isSameData(other, problem)) ?? problem);
    if (problem !== null) this.#lastValid = source;
  }

  #spec(seconds: number): JobSpec {
    const depth = this.#host.isWatched(this) ? 'tradeOffs' : 'losses';
    return specFor(this.#problem!, this.#host.settings, seconds, { depth });
  }

  #isDue(): boolean {
    if (this.#problem === null || this.#active?.asked) return false;
    const run = this.#active ?? this.#ended;
    return run === null || !covers(run, this.#spec(this.#host.settings.backgroundSeconds));
  }

  #start(spec: JobSpec, asked: boolean): Job {
    this.#active?.job.cancel(HANDOVER_GRACE_SECONDS);
    const lane = asked ? this.#host.commandLane : this.#host.backgroundLane;
    const job = this.#submit(lane, spec, (analysis) => {
      run.analysis = analysis;
      if (this.#active === run) this.#host.progressed(this);
    });
    const run: ActiveRun = { spec, analysis: NOTHING_YET, job, asked };
    this.#active = run;
    void job.result.then((analysis) => {
      if (this.#active !== run) return;
      this.#active = null;
      this.#ended = fuller({ spec, analysis }, this.#ended);
      if (asked && analysis.status !== 'cancelled') this.reconsider();
      else this.#host.changed(this);
    });
    return job;
  }

  #submit(lane: Lane, spec: JobSpec, onUpdate: (analysis: Analysis) => void): Job {
    const job = lane.submit(spec, onUpdate);
    void job.result.then((analysis) => this.#host.jobEnded(this, analysis));
    return job;
  }

  #stopDebounce(): void {
    if (this.#debounce !== null) clearTimeout(this.#debounce);
    this.#debounce = null;
  }
}
