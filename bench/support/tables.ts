/** A measured figure and the limit that it must keep. */
export type Target = { readonly name: string; readonly value: number; readonly unit?: string } & (
  { readonly atLeast: number } | { readonly atMost: number }
);

type Cell = string | number;

/** Whole numbers in full, others to at least three digits, and NaN as a dash. */
export function figure(value: number): string {
  if (Number.isNaN(value)) return '–';
  const isLong = Number.isInteger(value) || Math.abs(value) >= 100;
  return isLong ? Math.round(value).toLocaleString('en-US') : value.toPrecision(3);
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Prints a Markdown table, with the first column to the left and the others to the right. */
export function printTable(headings: readonly string[], rows: readonly (readonly Cell[])[]): void {
  const texts = [headings, ...rows].map((row) => row.map((cell) => (typeof cell === 'number' ? figure(cell) : cell)));
  const widths = headings.map((_, column) => Math.max(3, ...texts.map((row) => row[column]?.length ?? 0)));
  const [head, ...body] = texts.map((row) =>
    widths.map((width, column) => (column === 0 ? row[0].padEnd(width) : (row[column] ?? '').padStart(width))),
  );
  const rule = widths.map((width, column) => (column === 0 ? '' : ':').padStart(width, '-'));
  console.log([head, rule, ...body].map((cells) => `| ${cells.join(' | ')} |\n`).join(''));
}

function isMet(target: Target): boolean {
  return 'atLeast' in target ? target.value >= target.atLeast : target.value <= target.atMost;
}

/** Returns how many were met. */
export function printTargets(targets: readonly Target[]): number {
  const rows = targets.map((target) => {
    const withUnit = (value: number): string => `${figure(value)} ${target.unit ?? ''}`.trim();
    const limit = 'atLeast' in target ? `≥ ${withUnit(target.atLeast)}` : `≤ ${withUnit(target.atMost)}`;
    return [target.name, withUnit(target.value), limit, isMet(target) ? 'met' : 'MISSED'];
  });
  if (rows.length > 0) printTable(['Target', 'Measured', 'Limit', ''], rows);
  return targets.filter(isMet).length;
}
