// Reads the rows of a plain table. They hold only literals, so they need no syntax tree, and cost little each.

import type { Span } from '../../support/finding.ts';
import { LIMITS } from '../../support/limits.ts';
import { counted, grouped } from '../../support/words.ts';
import { type Issues, LimitError } from '../findings.ts';
import type { PlainTable } from '../generated/ast.ts';
import { reportUnexpected } from './near-misses.ts';
import { type Lexeme, lexemeAt, lexemesIn, nameOf } from './scanner.ts';
import { propertySpan, spanOf } from './spans.ts';

/** A string is a named value, such as `left`. */
export type Scalar = number | boolean | string;

export interface WeightList extends Span {
  /** Null for a dense row, which follows the order of the variable's values. */
  readonly values: readonly Scalar[] | null;
  readonly probabilities: readonly number[];
}

export interface Row extends Span {
  /** By column; null matches any value. An `else` row is all null. */
  readonly keys: readonly (Scalar | null)[];
  /** Null is `uniform`. */
  readonly result: Scalar | WeightList | null;
}

class Unexpected extends Error {}

class RowReader {
  lexeme: Lexeme;
  private readonly text: string;
  private previousEnd: number;

  constructor(text: string, start: number) {
    this.text = text;
    this.previousEnd = start;
    this.lexeme = lexemeAt(text, start);
    this.expect('{');
  }

  /** Reads up to the closing brace, and that too. */
  *rows(columns: number): Generator<Row> {
    while (!this.accept('}')) {
      if (this.lexeme.kind === 'end') throw new Unexpected('`}`');
      const { start } = this.lexeme;
      const keys = this.keys(columns);
      yield { keys, result: this.result(), start, end: this.previousEnd };
      this.accept(',');
    }
  }

  private keys(columns: number): (Scalar | null)[] {
    const keys: (Scalar | null)[] = [];
    const isElse = this.accept('else');
    const shape = columns === 1 ? '' : ` (the table has ${counted(columns, 'column')})`;
    for (let column = 0; column < columns; column++) {
      if (!isElse && column > 0) this.expect(',', shape);
      keys.push(isElse || this.accept('*') ? null : this.scalar('a value, `*` or else'));
    }
    this.expect('=>', shape);
    return keys;
  }

  private result(): Row['result'] {
    if (this.accept('uniform')) return null;
    const { start, text } = this.lexeme;
    if (!this.accept('{') && !this.accept('[')) return this.scalar('a number, a value or a distribution');
    const values: Scalar[] | null = text === '{' ? [] : null;
    const closing = text === '{' ? '}' : ']';
    const probabilities: number[] = [];
    do {
      if (probabilities.length > 0 && this.lexeme.text === closing) break;
      if (values !== null) {
        values.push(this.scalar('a value'));
        this.expect(':');
      }
      const numerator = this.number('a probability, as a plain number or a fraction');
      probabilities.push(this.accept('/') ? numerator / this.denominator() : numerator);
    } while (this.accept(','));
    if (!this.accept(closing)) throw new Unexpected(`\`,\` or \`${closing}\``);
    return { values, probabilities, start, end: this.previousEnd };
  }

  private scalar(expected: string): Scalar {
    const { kind, text } = this.lexeme;
    if (kind !== 'word' && kind !== 'string') return this.number(expected);
    this.advance();
    return text === 'true' || text === 'false' ? text === 'true' : nameOf(text);
  }

  private number(expected: string): number {
    const sign = this.accept('-') ? -1 : 1;
    if (sign > 0) this.accept('+');
    const { kind, text } = this.lexeme;
    if (kind !== 'number') throw new Unexpected(expected);
    this.advance();
    return sign * Number(text) + 0;
  }

  private denominator(): number {
    const value = this.lexeme.kind === 'number' ? Number(this.lexeme.text) : 0;
    if (!(value > 0 && value < Infinity)) throw new Unexpected('a number above 0');
    this.advance();
    return value;
  }

  private expect(text: string, remark = ''): void {
    if (!this.accept(text)) throw new Unexpected(`\`${text}\`${remark}`);
  }

  private accept(text: string): boolean {
    if (this.lexeme.text !== text) return false;
    this.advance();
    return true;
  }

  private advance(): void {
    this.previousEnd = this.lexeme.end;
    do this.lexeme = lexemeAt(this.text, this.lexeme.end);
    while (this.lexeme.kind === 'comment');
  }
}

/** Where the value is first written within a row. */
export function spanOfValue(text: string, row: Span, value: Scalar): Span {
  for (const lexeme of lexemesIn(text, row)) if (nameOf(lexeme.text) === String(value)) return lexeme;
  return row;
}

/** Counts arrows, which is far quicker than reading the rows. */
export function checkRowCount(tables: readonly PlainTable[]): void {
  let count = 0;
  for (const table of tables) {
    for (let at = table.rows.indexOf('=>'); at >= 0; at = table.rows.indexOf('=>', at + 1)) count++;
    if (count > LIMITS.rows)
      throw new LimitError(`The tables pass the limit of ${grouped(LIMITS.rows)} rows here.`, keywordSpan(table));
  }
}

export function keywordSpan(table: PlainTable): Span {
  const { start } = spanOf(table);
  return { start, end: start + 'table'.length };
}

/** The rows before the first syntax error, which is reported. */
export function readRows(table: PlainTable, issues: Issues): Row[] {
  const text = table.$cstNode!.root.fullText;
  const reader = new RowReader(text, propertySpan(table, 'rows').start);
  const rows: Row[] = [];
  try {
    for (const row of reader.rows(table.columns.length)) rows.push(row);
  } catch (error) {
    if (!(error instanceof Unexpected)) throw error;
    reportUnexpected(issues, text, reader.lexeme, error.message);
  }
  return rows;
}
