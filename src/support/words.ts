// Pieces of messages.

const LONGEST_LIST = 8;
const LONGEST_EXCERPT = 60;

/** `20,000`. `toLocaleString` would load the locale data, which takes longer than reading a model. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ',');
}

/** `1,024`, or a power of 2 or 10 where that would be too long to read. */
export function countText(count: number): string {
  if (count < 1e9) return grouped(Math.round(count));
  if (!Number.isFinite(count)) return 'more than 10^308';
  return Number.isInteger(Math.log2(count)) ? `2^${Math.log2(count)}` : count.toExponential(1).replace('e+', 'e');
}

/** `a, b and c`, or `a, b and 7 more`. With `total`, the items may be only the first few. */
export function listed(items: readonly string[], conjunction = 'and', total = items.length): string {
  const shown = items.slice(0, total > LONGEST_LIST ? LONGEST_LIST - 2 : total);
  if (total > shown.length) shown.push(`${grouped(total - shown.length)} more`);
  return shown.length < 2 ? shown.join() : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${countText(count)} ${count === 1 ? noun : plural}`;
}

/** The start of the text's first line. */
export function excerpt(text: string): string {
  const line = text.slice(0, LONGEST_EXCERPT).split(/[\r\n]/)[0];
  return line === text ? text : `${line}…`;
}

/** `U+00A0`. */
export function codePointText(character: string): string {
  return `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** An excerpt in quotes, with what cannot be seen spelt out. */
export function quote(text: string): string {
  return `"${excerpt(text).replace(/\p{C}/gu, (unseen) => `<${codePointText(unseen)}>`)}"`;
}

/** Without the noise of binary fractions. */
export function rounded(value: number): string {
  return String(Number(value.toPrecision(10)));
}

export function capitalized(text: string): string {
  return text.replace(/^./, (letter) => letter.toUpperCase());
}
