const PAGE_WIDTH = 110;

/** Aligned columns. Those that hold only numbers go to the right. */
export function tableLines(header: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const columns = header.map((title, column) => ({
    width: rows.reduce((widest, row) => Math.max(widest, row[column].length), title.length),
    isNumeric: rows.every((row) => /^[-\d…]?[\d.,e^-]*( to \d+)?$/.test(row[column])),
  }));
  return [header, ...rows].map((row) => {
    const cells = columns.map(({ width, isNumeric }, column) =>
      isNumeric ? row[column].padStart(width) : row[column].padEnd(width),
    );
    return `  ${cells.join('  ')}`.trimEnd();
  });
}

export type Facts = Readonly<Record<string, string | null | undefined | false>>;

/** Labelled lines. Those without a text are left out. */
export function factLines(facts: Facts): string[] {
  const known = Object.entries(facts).filter(([, text]) => text);
  const width = Math.max(...known.map(([label]) => label.length));
  return known.flatMap(([label, text]) =>
    wrapped(String(text), PAGE_WIDTH - width - 4).map(
      (line, at) => `  ${(at === 0 ? label : '').padEnd(width)}  ${line}`,
    ),
  );
}

/** Breaks at spaces, but not within a marginal's braces. */
export function wrapped(text: string, width = PAGE_WIDTH): string[] {
  const lines: string[] = [];
  for (const [word] of text.matchAll(/(?:\{[^{}]{0,80}\}|\S)+/g)) {
    if (lines.length > 0 && lines.at(-1)!.length + 1 + word.length <= width) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines;
}

/** Wrapped, with all lines but the first indented, so that each of several texts stands out. */
export function hanging(text: string): string[] {
  return wrapped(text, PAGE_WIDTH - 2).map((line, at) => (at === 0 ? line : `  ${line}`));
}

/** The first and the last rows of a long table. */
export function abridged(rows: readonly string[][], limit: number): readonly string[][] {
  if (rows.length <= limit) return rows;
  return [
    ...rows.slice(0, limit / 2),
    rows[0].map((_, column) => (column === 0 ? '…' : '')),
    ...rows.slice(-limit / 2),
  ];
}
