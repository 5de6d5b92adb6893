import type { Finding, SourceFile, Span } from '../support/finding.ts';
import type { Approximation } from './approximation.ts';
import type { Model } from './model.ts';

export interface NamedScheme {
  readonly name: string;
  readonly approximation: Approximation;
}

/** Limits on the search. Null leaves the default. */
export interface Budget {
  readonly constraints: number | null;
  /** Variables in one marginal. */
  readonly marginal: number | null;
  /** When set, the best density tree with this many leaves is sought too. */
  readonly leaves: number | null;
}

export const NO_BUDGET: Budget = { constraints: null, marginal: null, leaves: null };

export interface Requirement {
  /** An index into the declared schemes, or null for the search's schemes. */
  readonly scheme: number | null;
  readonly maxLoss: number;
  /** It is about the model's own initial belief, and not about every one. */
  readonly fromStart?: true;
}

/** A model and the questions that its file asks about it. It holds no source position, so it can key a cache. */
export interface Problem {
  readonly model: Model;
  readonly schemes: readonly NamedScheme[];
  readonly budget: Budget;
  readonly requirements: readonly Requirement[];
}

/** Where each part of a problem is named in its file. The lists run parallel to the problem's. */
export interface SourceMap {
  readonly model: Span;
  readonly states: readonly Span[];
  readonly observations: readonly Span[];
  readonly actions: readonly Span[];
  readonly schemes: readonly Span[];
  readonly requirements: readonly Span[];
}

/** What a caller changes in a file as it is read. Readers apply these before they check the model. */
export interface Overrides {
  readonly constants?: Readonly<Record<string, number | boolean>>;
  /** Null is infinite. */
  readonly horizon?: number | null;
  readonly discount?: number;
  readonly initial?: 'uniform';
  /** For RDDL: the path of the file with the domain, and the name of one of the file's instances. */
  readonly domain?: string;
  readonly instance?: string;
}

/** How a reader gets at the other files of a problem that spans several. */
export interface Folder {
  /** Throws if the file cannot be read. */
  read(path: string): SourceFile;
  /** The wanted files beside the one being read, without those that cannot be read. */
  neighbours(isWanted: (path: string) => boolean): SourceFile[];
}

/** Another file that a reading drew on. */
interface Companion extends SourceFile {
  /** The name, in the file that was read, that led to it. */
  readonly mention: Span;
  /** Where that file names the parts of the problem, if there is one. */
  readonly sources?: SourceMap;
}

/** A file that is only a part of problems, as an RDDL domain is. If it has no other error, it has `no-instance`. */
export interface Part {
  /** Such as `domain sysadmin`. */
  readonly title: string;
  readonly span: Span;
  /** Those in its folder. */
  readonly instances: readonly { readonly name: string; readonly path: string }[];
}

/** What every reader returns. There is a problem exactly when no finding is an error. */
export type Reading = (
  { readonly problem: Problem; readonly sources: SourceMap } | { readonly problem: null; readonly sources: null }
) & { readonly findings: readonly Finding[]; readonly companions?: readonly Companion[]; readonly part?: Part };

/** The findings about a file as what it is: a domain is not at fault for having no instance. */
export function ownFindings({ findings }: Reading): Finding[] {
  return findings.filter(({ code }) => code !== 'no-instance');
}
