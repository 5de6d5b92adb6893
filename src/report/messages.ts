// What the page and the editor around it say to each other.
import type { Marginal } from '../model/approximation.ts';
import type { SourceMap } from '../model/problem.ts';
import type { Span } from '../support/finding.ts';

/** The id of the element that holds a saved report. */
export const SAVED_REPORT_ID = 'saved-report';

/** Something that the model's file names. */
export interface Place {
  readonly part: keyof SourceMap;
  readonly index: number;
}

export function spanAt(sources: SourceMap, { part, index }: Place): Span | undefined {
  return part === 'model' ? sources.model : sources[part][index];
}

export type PageRequest =
  /** The page is new and has nothing, or it has drawn the last update and can take another. */
  | { readonly kind: 'loaded' | 'drawn' }
  | { readonly kind: 'analyze' | 'export' }
  | { readonly kind: 'reveal'; readonly place: Place }
  | { readonly kind: 'insert'; readonly marginals: readonly Marginal[] };

/** The view that a command wants shown. */
export interface Opening {
  /** Its title. */
  readonly tab: string;
  /** As if the user had made these choices in it. */
  readonly choices?: Readonly<Record<string, unknown>>;
}

export interface PageUpdate {
  /** Tells one document from another. */
  readonly uri: string;
  /** Whether a scheme can be written into the document. */
  readonly canDeclare: boolean;
  /** The fields of the report that differ from the last update's, encoded. */
  readonly changes: string;
  /** Only in the first update after the command. */
  readonly opening?: Opening;
}
