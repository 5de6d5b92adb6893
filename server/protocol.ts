// What the server and the VS Code extension say to each other, beyond LSP. Other editors need none of it.
import { NotificationType, ProgressType, type Range, RequestType, type TextEdit } from 'vscode-languageserver-protocol';
import type { Analysis, Status } from '../src/analysis/result.ts';
import type { Marginal } from '../src/model/approximation.ts';
import type { Problem, SourceMap } from '../src/model/problem.ts';
import type { Variations } from '../src/options/sweep-rules.ts';
import type { SweepJson, SweepRow } from '../src/present/sweep-types.ts';

export interface InitializationOptions {
  /** The client registers the commands itself, shows their results, has a report, and takes status notifications. */
  readonly extension?: boolean;
  readonly settings?: unknown;
  /** The absolute path of a folder for solved models, which other servers may share. */
  readonly storeFolder?: unknown;
}

/** All but `clearStore` take a document's URI, without which `cancel` is for all. `simulate` and `explain` also take a subject. */
export const COMMANDS = {
  analyze: 'fpomdp.analyze',
  cancel: 'fpomdp.cancel',
  simulate: 'fpomdp.simulate',
  explain: 'fpomdp.explain',
  clearStore: 'fpomdp.clearStore',
} as const;

/** Takes a URI and the edits of a quick fix, for an editor that knows fixes only as commands. */
export const APPLY_FIX = 'fpomdp.applyFix';

/** It takes the URI of one of a domain's instances. */
export const OPEN_INSTANCE = 'fpomdp.openInstance';

/** It takes a term, or nothing. */
export const SHOW_GLOSSARY = 'fpomdp.showGlossary';

export const SHOW_REPORT = 'fpomdp.showReport';

/** It takes a URI and the name of a constant. */
export const SWEEP = 'fpomdp.sweep';

/** A declared scheme, by its name, or a particle filter. With neither, the schemes that the search finds. */
export interface MonitorChoice {
  readonly scheme?: string;
  readonly particles?: 'plain' | 'valueDirected';
}

/** What a command answers, in plain text. */
export interface Answer {
  readonly message: string;
  readonly detail?: string;
}

/** `idle`: no analysis was asked for. `outdated`: the model has changed since the last one. */
export type ModelState = Status | 'broken' | 'idle' | 'outdated';

export interface ModelStatus {
  readonly uri: string;
  readonly state: ModelState;
  /** A few words, and then whole sentences. Both are plain text. */
  readonly label: string;
  readonly detail: string;
  /** The document has no errors, and is `broken` only in that it is no model by itself, as an RDDL domain is. */
  readonly isPart?: true;
}

export const statusNotification = new NotificationType<ModelStatus>('fpomdp/status');

/** All that is known about one version of a document. An analysis always belongs to the problem beside it. */
export interface ModelSnapshot {
  readonly status: ModelStatus;
  /** The version of the document whose text the spans are offsets into. */
  readonly version: number;
  /** Both are null while the model has errors. */
  readonly problem: Problem | null;
  readonly sources: SourceMap | null;
  /** Null while the state is `broken`, `idle` or `outdated`. */
  readonly analysis: Analysis | null;
}

/** Starts or stops the snapshots of a document. While they go, its analysis goes as far as loss against cost. */
export const watchNotification = new NotificationType<{ uri: string; watching: boolean }>('fpomdp/watch');

/** `changes` is made by `encodeChanges`, against the snapshot before, or against none if `first` is set. */
export const snapshotNotification = new NotificationType<{ uri: string; first: boolean; changes: string }>(
  'fpomdp/snapshot',
);

/** The edit that declares a projection scheme, and where its name will be. */
export const insertSchemeRequest = new RequestType<
  { uri: string; marginals: readonly Marginal[] },
  { edit: TextEdit; name: Range },
  void
>('fpomdp/insertScheme');

/** What a command can be asked about in a model, each with a label in plain text. */
export const subjectsRequest = new RequestType<
  { uri: string; command: 'simulate' | 'explain' },
  { label: string; subject: MonitorChoice }[],
  void
>('fpomdp/subjects');

/** A constant, `horizon` or `discount`, with values to offer, as the user would type them. */
export interface Sweepable {
  readonly name: string;
  readonly offer: string;
}

export const sweepablesRequest = new RequestType<{ uri: string }, Sweepable[], void>('fpomdp/sweepables');

/** First all the rows, waiting, and then each as it ends. */
export type SweepProgress = { readonly start: SweepJson } | { readonly at: number; readonly row: SweepRow };

export const sweepProgress = new ProgressType<SweepProgress>();

/** Its progress goes to `token`. Cancelled, it answers with the rows that it has. */
export const sweepRequest = new RequestType<{ uri: string; vary: Variations; token: string }, SweepJson, void>(
  'fpomdp/sweep',
);

export type ExportTarget = 'fpomdp' | 'pomdp' | 'pomdpx' | 'policy' | 'c' | 'python';

/** Writes the model in another format, or its policy, to a file. It replaces a file that is there. */
export const exportRequest = new RequestType<{ uri: string; target: ExportTarget; path: string }, Answer, void>(
  'fpomdp/export',
);
