import type { DocumentValidator } from 'langium';
import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver';
import type { Finding } from '../../support/finding.ts';
import { rangeOf, readingOf, type TextHolder } from './documents.ts';

const SEVERITIES: Readonly<Record<Finding['severity'], DiagnosticSeverity>> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
};

export function diagnosticOf(document: TextHolder, { severity, code, message, span }: Finding): Diagnostic {
  return { severity: SEVERITIES[severity], code, message, range: rangeOf(document, span), source: 'fpomdp' };
}

/** Publishes exactly what the command line would report. */
export const VALIDATOR: DocumentValidator = {
  async validateDocument(document, options) {
    // Langium may validate one category at a time, and add up what they give.
    if (options?.categories?.includes('built-in') === false) return [];
    return readingOf(document).findings.map((finding) => diagnosticOf(document, finding));
  },
};
