// The parameters of the call that the cursor is in. It goes by brackets, since a call that is being typed seldom parses.

import type { SignatureHelpProvider } from 'langium/lsp';
import type { SignatureHelp } from 'vscode-languageserver';
import { quoteName } from '../../support/names.ts';
import { AGGREGATES, BUILTINS } from '../builtins.ts';
import type { Bindings } from '../check/bind.ts';
import { lessonFor } from '../keywords.ts';
import { type Lexeme, lexemesIn, nameOf, nestingOf } from '../syntax/scanner.ts';
import { describeEntity, describeLesson } from './describe.ts';
import { namesOf } from './documents.ts';

/** A bracket that is open at the cursor. */
interface Opening {
  /** The name before a parenthesis. */
  readonly callee: string | undefined;
  /** The lexemes in it so far, but for those in brackets of their own. */
  readonly within: string[];
}

export const SIGNATURE_HELP: SignatureHelpProvider = {
  signatureHelpOptions: { triggerCharacters: ['('], retriggerCharacters: [',', ':'] },
  provideSignatureHelp(document, { position }) {
    const { textDocument } = document;
    const { bindings } = namesOf(document);
    return openingsAt(textDocument.getText(), textDocument.offsetAt(position))
      .map((opening) => helpFor(opening, bindings))
      .findLast(Boolean);
  },
};

/** The outermost first. None within a comment. */
function openingsAt(text: string, offset: number): Opening[] {
  const openings: Opening[] = [];
  let previous: Lexeme | undefined;
  for (const lexeme of lexemesIn(text, { start: 0, end: offset })) {
    if (lexeme.kind === 'comment') {
      if (lexeme.end >= offset) return [];
      continue;
    }
    const nesting = nestingOf(lexeme);
    if (nesting > 0)
      openings.push({ callee: lexeme.text === '(' ? previous && nameOf(previous.text) : undefined, within: [] });
    else if (nesting < 0) openings.pop();
    else openings.at(-1)?.within.push(lexeme.text);
    previous = lexeme;
  }
  return openings;
}

function helpFor({ callee, within }: Opening, bindings: Bindings): SignatureHelp | undefined {
  if (callee === undefined) return undefined;
  const commas = within.filter((text) => text === ',').length;
  const definition = bindings.globals.get(callee);
  if (definition?.$type === 'Definition') {
    const parameters = definition.parameters.map(({ name }) => quoteName(name ?? ''));
    return helpOf(quoteName(callee), parameters, ', ', commas, describeEntity(definition, bindings));
  }
  const builtin = BUILTINS.get(callee);
  if (AGGREGATES.includes(callee) && (builtin === undefined || within[1] === 'in')) {
    const active = Number(within.includes(':'));
    return helpOf(callee, ['i in 1..N', 'value'], ': ', active, describeLesson(lessonFor(callee)));
  }
  if (builtin === undefined) return undefined;
  const active = builtin.most === Infinity ? Math.min(commas, builtin.parameters.length - 1) : commas;
  return helpOf(callee, builtin.parameters, ', ', active, describeLesson(lessonFor(callee)));
}

function helpOf(
  name: string,
  parameters: readonly string[],
  separator: string,
  activeParameter: number,
  markdown: string,
): SignatureHelp {
  let next = name.length + 1;
  const places = parameters.map(({ length }): [number, number] => {
    const start = next;
    next += length + separator.length;
    return [start, start + length];
  });
  const signature = {
    label: `${name}(${parameters.join(separator)})`,
    documentation: { kind: 'markdown', value: markdown } as const,
    parameters: places.map((label) => ({ label })),
  };
  return { signatures: [signature], activeSignature: 0, activeParameter };
}
