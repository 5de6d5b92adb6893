import type { Diagram } from '../../model/diagram-store.ts';
import { completeTable } from '../fixes.ts';
import type * as ast from '../generated/ast.ts';
import { keywordSpan, type Row, type Scalar, spanOfValue } from '../syntax/rows.ts';
import { spanOf } from '../syntax/spans.ts';
import { reportUnknown } from '../unknown-names.ts';
import { describeValues } from './constants.ts';
import { type Lowering, markTaken, type Member, type Site } from './context.ts';
import { checkWeights } from './distributions.ts';
import { firstMatch, type Keys } from './first-match.ts';
import { Fault } from './values.ts';
import { memberOf, refuseReading, slotOf } from './variables.ts';

export function evaluateTable(site: Site, table: ast.PlainTable): Diagram {
  const { diagrams, lowering } = site;
  const columns = columnsOf(site, table);
  if (columns instanceof Fault) return diagrams.of(columns);
  const rows = lowering.rows.get(table)!;
  const slots = columns.map((column, at) => slotOf(column, site.primed || table.columns[at].primed));
  const repeated = slots.findIndex((slot, at) => slots.indexOf(slot) < at);
  if (repeated >= 0) {
    const describe = (when: string): string => `${columns[repeated].name} is already a column of this table${when}.`;
    return diagrams.of(new Fault('duplicate', spanOf(table.columns[repeated]), describe));
  }
  const keys = rows.map((row) => keysOf(lowering, row, columns));
  return firstMatch(site, slots, keys, (row) => resultOf(site, table, row));
}

function columnsOf(site: Site, table: ast.PlainTable): Member[] | Fault {
  const columns = table.columns.map((column) => refuseReading(site, column) ?? memberOf(site, column));
  return columns.find((column) => column instanceof Fault) ?? (columns as Member[]);
}

/** The positions of the row's keys. One that the column lacks is reported, and matches nothing. */
function keysOf(lowering: Lowering, row: Row, columns: readonly Member[]): Keys {
  lowering.work.spend(columns.length);
  return row.keys.map((key, at) => {
    const position = key === null ? null : columns[at].domain.positions.get(key);
    if (position === undefined) reportStranger(lowering, columns[at], key!, row);
    return position === undefined ? -1 : position;
  });
}

function reportStranger({ issues, text }: Lowering, { name, domain }: Member, value: Scalar, row: Row): void {
  if (!issues.wants('unknown-value', row)) return;
  const span = spanOfValue(text, row, value);
  const complaint = `${value} is not a value of ${name}`;
  if (typeof domain.values[0] !== 'string') {
    issues.add('unknown-value', span, `${complaint}, which has ${describeValues(domain)}.`);
  } else {
    reportUnknown(
      issues,
      'unknown-value',
      { name: String(value), span, known: () => domain.values as string[] },
      `${complaint}.`,
    );
  }
}

function resultOf(site: Site, table: ast.PlainTable, position: number | undefined): Row['result'] | Fault {
  const { lowering } = site;
  const rows = lowering.rows.get(table)!;
  if (position === undefined) {
    const last = rows.at(-1);
    const describe = (when: string): string => `No row of this table applies${when}.`;
    return new Fault('incomplete-case', keywordSpan(table), describe, () => last && completeTable(lowering.text, last));
  }
  markTaken(lowering, table, position);
  const row = rows[position];
  const { result } = row;
  if (typeof result === 'number' && !Number.isFinite(result)) {
    return new Fault('non-finite', row, () => 'This number is too large to be finite.');
  }
  if (typeof result !== 'object' || result === null) return result;
  lowering.work.spend(result.probabilities.length);
  if (result.values !== null && new Set(result.values).size < result.values.length) {
    return new Fault('duplicate', result, () => 'This row gives one value two probabilities.');
  }
  return checkWeights(site, result, () => result);
}
