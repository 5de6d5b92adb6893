import { lineAt, type Span } from '../../support/finding.ts';
import { type Findings, refuse } from '../reading/findings.ts';
import type { Entry } from '../reading/overlay.ts';
import { Scanner, type Token } from '../reading/scanner.ts';
import { readEntry, type TableName } from './entries.ts';
import { type Axes, axesOf, type Header, readItems, readObjective } from './header.ts';
import { readStart } from './start.ts';
import { atStatement, lacksColon, refuseStatement, skipToStatement, STATEMENTS, takeNumber } from './statements.ts';

export interface CassandraFile {
  readonly header: Header;
  /** The first keyword of each kind of statement, also where the rest of it could not be read. */
  readonly keywords: Map<string, Token>;
  readonly entries: Record<TableName, Entry[]>;
  /** Set by the first statement that needs them. */
  axes: Axes | null;
  start: { readonly weights: readonly number[]; readonly span: Span } | null;
}

/** Reads every statement. One that has an error is reported and skipped. */
export function parseCassandra(text: string, findings: Findings): CassandraFile {
  const scanner = new Scanner(text, ':*');
  const file: CassandraFile = {
    header: {},
    keywords: new Map(),
    entries: { T: [], O: [], R: [] },
    axes: null,
    start: null,
  };
  const step = (): boolean => readStatement(scanner, file, findings);
  while (!scanner.atEnd) {
    if (!findings.attempt(step)) skipToStatement(scanner);
  }
  file.axes ??= axesOf(file.header);
  return file;
}

/** False if the statement cannot be read because of an error that is reported elsewhere. */
function readStatement(scanner: Scanner, file: CassandraFile, findings: Findings): boolean {
  const isStatement = atStatement(scanner) && !lacksColon(scanner);
  const keyword = scanner.take();
  const name = keyword.text;
  if (!STATEMENTS.includes(name) || (!isStatement && name !== 'start')) {
    // A misspelt or mispunctuated header line is one error, not also a missing line.
    const meant = STATEMENTS.find((known) => known.length > 1 && name.toLowerCase().startsWith(known.slice(0, -1)));
    if (meant !== undefined && !file.keywords.has(meant)) file.keywords.set(meant, { ...keyword, text: '' });
    refuseStatement(keyword, isStatement);
  }
  const earlier = file.keywords.get(name);
  if (!earlier?.text) file.keywords.set(name, keyword);
  else if (name.length > 1) {
    const line =
      findings.isFull('duplicate') || findings.isFull('repeated')
        ? ''
        : `, on line ${lineAt(scanner.text, earlier.start)}`;
    const message = `"${name}" was already given${line}.`;
    if (name !== 'discount' && name !== 'values') refuse('duplicate', message, keyword);
    findings.warn('repeated', `${message} This one replaces it, as in pomdp-solve and SARSOP.`, keyword);
  }
  if (name !== 'start') scanner.take();
  if (name === 'start' || name.length === 1) return readTable(scanner, keyword, file, findings);

  if (name === 'discount') file.header.discount = { value: takeNumber(scanner), span: scanner.since(keyword) };
  else if (name === 'values') file.header.values = readObjective(scanner, findings);
  else {
    if (['start', 'T', 'O', 'R'].some((table) => file.keywords.has(table))) {
      refuse('late-header', `"${name}:" must come before "start" and every T, O and R entry.`, keyword);
    }
    file.header[name as 'states' | 'actions' | 'observations'] = readItems(scanner, keyword, findings);
  }
  return true;
}

function readTable(scanner: Scanner, keyword: Token, file: CassandraFile, findings: Findings): boolean {
  if (file.keywords.has('observations') && file.header.observations === undefined) return false;
  const axes = (file.axes ??= axesOf(file.header));
  if (axes === null) return false;
  if (keyword.text !== 'start') {
    const start = (): readonly number[] => (file.start ??= defaultStart(axes)).weights;
    file.entries[keyword.text as TableName].push(readEntry(scanner, keyword, axes, start));
  } else if (file.start === null) {
    file.start = { weights: readStart(scanner, axes, findings), span: scanner.since(keyword) };
  } else refuse('late-header', '"start" must come before the first "reset", which copies it.', keyword);
  return true;
}

function defaultStart({ state }: Axes): NonNullable<CassandraFile['start']> {
  return { weights: state.values.map(() => 1 / state.values.length), span: state.span };
}
