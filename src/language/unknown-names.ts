import type { Span } from '../support/finding.ts';
import { isSlipFor, nearestName, quoteName } from '../support/names.ts';
import { type Code, type Issues, replacement } from './findings.ts';

/** A name that nothing declares, and what could have been meant. */
interface Unknown {
  readonly name: string;
  readonly span: Span;
  readonly known: () => Iterable<string>;
}

/** The nearest known name is always given, but offered as a fix only if the name looks like a slip for it. */
export function reportUnknown(issues: Issues, code: Code, { name, span, known }: Unknown, complaint: string): void {
  if (!issues.wants(code, span)) return;
  const nearest = nearestName(name, known());
  if (nearest === undefined) return issues.add(code, span, complaint);
  const text = ['true', 'false', 'uniform', 'bool'].includes(nearest) ? nearest : quoteName(nearest);
  if (isSlipFor(name, nearest)) issues.add(code, span, `${complaint} Did you mean ${text}?`, replacement(span, text));
  else issues.add(code, span, `${complaint} The nearest known name is ${text}.`);
}
