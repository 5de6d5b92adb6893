import { nearestName, quoteName } from '../support/names.ts';
import type { Span } from '../support/finding.ts';
import { type Code, type Issues, replacement } from './findings.ts';

/** A name that nothing declares, and what could have been meant. */
export interface Unknown {
  readonly name: string;
  readonly span: Span;
  readonly known: () => Iterable<string>;
}

export function reportUnknown(issues: Issues, code: Code, { name, span, known }: Unknown, complaint: string): void {
  if (!issues.wants(code, span)) return;
  const nearest = nearestName(name, known());
  if (nearest === undefined) return issues.add(code, span, complaint);
  const isBuiltIn = ['true', 'false', 'uniform', 'bool'].includes(nearest);
  const text = isBuiltIn ? nearest : quoteName(nearest);
  issues.add(code, span, `${complaint} Did you mean ${text}?`, replacement(span, text));
}
