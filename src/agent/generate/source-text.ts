// What the C and the Python file have in common as text. A model's names reach a file only through this module's
// identifiers, which hold letters, digits and `_`, or as string literals in which all else is escaped.

import type { Model, Variable } from '../../model/model.ts';

const LINE_WIDTH = 118;
/** C99 promises to tell identifiers apart by their first 63 characters, and a prefix comes before these. */
const LONGEST_IDENTIFIER = 40;

export const LICENCE_NOTE =
  'This file is yours: use, change and pass it on under any licence. The licence of fpomdp does not apply to it.';

/** The state variables and then the observations, as the registers have them. */
export function allVariables({ states, observations }: Model): Variable[] {
  return [...states, ...observations];
}

/** `Up[1]` becomes `Up_1`, and `-2` becomes `minus_2`. It may be empty, or start with a digit. */
export function identifierPart(name: string): string {
  const unaccented = name.normalize('NFKD').replace(/\p{M}/gu, '');
  const words = unaccented.replace(/(?<![A-Za-z0-9])-(?=\d)/g, ' minus ').match(/[A-Za-z0-9]+/g) ?? [];
  return words.join('_').slice(0, LONGEST_IDENTIFIER).replace(/_$/, '');
}

/** The items in lines that each start with the indent, and each item followed by the separator. */
export function wrapped(items: Iterable<string | number>, separator: string, indent: string): string {
  const lines: string[] = [];
  let line = indent;
  for (const item of items) {
    const text = `${item}${separator}`;
    if (line !== indent && line.length + text.length > LINE_WIDTH) {
      lines.push(line.trimEnd());
      line = indent;
    }
    line += text;
  }
  return [...lines, line.trimEnd()].join('\n');
}

/** It reads back as the same double, and as no integer. */
export function doubleText(value: number): string {
  const text = String(value);
  return /[.e]/.test(text) ? text : `${text}.0`;
}
