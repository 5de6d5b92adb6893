const LONGEST_LIST = 8;
const LONGEST_EXCERPT = 40;

/** `a, b and c`, with the middle of a long list left out. */
export function listed(items: readonly string[], conjunction = 'and'): string {
  const shown = items.length > LONGEST_LIST ? [...items.slice(0, LONGEST_LIST - 2), '…', items.at(-1)] : items;
  return shown.length < 2 ? shown.join() : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

export function excerpt(text: string): string {
  const line = text.slice(0, LONGEST_EXCERPT).split(/[\r\n]/)[0];
  return line === text ? text : `${line}…`;
}

/** Without the noise of binary fractions. */
export function rounded(value: number): string {
  return String(Number(value.toPrecision(10)));
}
