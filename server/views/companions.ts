// The views of a problem that spans several files: findings and hovers in its other files, and a domain's lenses.
import type { CodeLens, Diagnostic } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { baseName } from '../../src/formats/detect.ts';
import { diagnosticOf } from '../../src/language/lsp/diagnostics.ts';
import { rangeOf } from '../../src/language/lsp/documents.ts';
import { ownFindings, type Part } from '../../src/model/problem.ts';
import { type Finding, lineAt, type Span } from '../../src/support/finding.ts';
import { capitalized, counted } from '../../src/support/words.ts';
import { pathOf, uriOf } from '../documents/folders.ts';
import type { Source } from '../documents/source.ts';
import type { ModelRecord } from '../models/record.ts';
import { OPEN_INSTANCE } from '../protocol.ts';
import { diagnosticsOf } from './diagnostics.ts';
import { hoverAt } from './hovers.ts';
import { plainLabel } from './label.ts';
import { bold, type Markdown, paragraphs } from './markdown.ts';

/** More would not fit on the line. */
const INSTANCES_LISTED = 20;

/** `Line 12`, or `domain.rddl, line 12`. */
export function placeText({ textDocument }: Source, { file, span }: Finding): string {
  if (file === undefined) return `Line ${textDocument.positionAt(span.start).line + 1}`;
  return `${baseName(file.path)}, line ${lineAt(file.text, span.start)}`;
}

/** Those in the document itself, and a pointer if it is errors in another file that leave it without results. */
function findingsIn(source: Source): Finding[] {
  const { reading } = source;
  const own = ownFindings(reading).filter(({ file }) => file === undefined);
  const error = reading.findings.find(({ file, severity }) => file !== undefined && severity === 'error');
  if (error === undefined) return own;
  const message = `There are no results until an error in another file is fixed. ${placeText(source, error)}: ${error.message}`;
  const span = reading.companions!.find(({ path }) => path === error.file!.path)!.mention;
  return [...own, { severity: 'warning', code: 'error-elsewhere', message, span }];
}

function diagnosticsElsewhere({ reading }: Source): Map<string, Diagnostic[]> {
  return new Map(
    (reading.companions ?? []).flatMap(({ path, text }) => {
      const findings = reading.findings.filter(({ file }) => file?.path === path);
      const textDocument = TextDocument.create(uriOf(path), 'rddl', 0, text);
      return findings.length === 0
        ? []
        : [[textDocument.uri, findings.map((finding) => diagnosticOf({ textDocument }, finding))]];
    }),
  );
}

/** By URI. The record's own document has an entry even when it has no diagnostics. */
export function diagnosticsByFile(record: ModelRecord): Map<string, Diagnostic[]> {
  const { source } = record;
  const own = { ...source, reading: { ...source.reading, findings: findingsIn(source) } };
  return diagnosticsElsewhere(source).set(source.textDocument.uri, diagnosticsOf({ ...record, source: own }));
}

/** In a domain, what the analysis of each open instance says about the fluent that is declared at an offset. */
export function hoverFromInstances(
  uri: string,
  offset: number,
  records: readonly ModelRecord[],
  isOurs: boolean,
): { markdown: Markdown; span: Span } | null {
  const hovers = records.flatMap((record) => {
    const { source, problem } = record;
    const sources = source.reading.companions?.find(({ path }) => path === pathOf(uri))?.sources;
    if (sources === undefined || problem === null) return [];
    const hover = hoverAt(
      { ...record, source: { ...source, reading: { problem, sources, findings: [] } } },
      offset,
      isOurs,
    );
    return hover === null ? [] : { ...hover, markdown: paragraphs(bold(problem.model.name), hover.markdown) };
  });
  return hovers.length === 0
    ? null
    : { span: hovers[0].span, markdown: paragraphs(...hovers.map(({ markdown }) => markdown)) };
}

function instanceCount({ instances }: Part): string {
  return `${instances.length === 0 ? 'no instance' : counted(instances.length, 'instance')} in this folder`;
}

/** A domain's instances, each of which opens its file. */
export function instanceLenses(source: Source, part: Part): CodeLens[] {
  const range = rangeOf(source, part.span);
  return [
    { title: capitalized(instanceCount(part)), command: '' },
    ...part.instances.slice(0, INSTANCES_LISTED).map(({ name, path }) => ({
      title: plainLabel(`${name} (${baseName(path)})`),
      command: OPEN_INSTANCE,
      arguments: [uriOf(path)],
    })),
  ].map((command) => ({ range, command }));
}
