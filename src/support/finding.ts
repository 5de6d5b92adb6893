/** A stretch of source text, as offsets in UTF-16 code units. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** What a reader has to say about one place in a file. */
export interface Finding {
  readonly severity: 'error' | 'warning' | 'information';
  /** A stable name for the rule, such as `distribution-sum`. */
  readonly code: string;
  /** Plain text, in the file's own names. */
  readonly message: string;
  readonly span: Span;
}
