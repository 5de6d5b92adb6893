// Pieces of messages.

const LONGEST_QUOTE = 60;

/** Text from the file, cut short and with what cannot be seen spelt out. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `"${shown.replace(/\p{C}/gu, (unseen) => `<U+${unseen.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}>`)}"`;
}

/** Such as `a, b, c and 7 more`. */
export function listSome(names: readonly string[], total = names.length, shown = 5): string {
  if (total > shown) return `${names.slice(0, shown).join(', ')} and ${total - shown} more`;
  return total < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Without the noise that sums of decimals pick up. */
export function rounded(value: number): number {
  return Number(value.toPrecision(10));
}

/** From 1. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = 0; at < offset; at++) {
    const code = text.charCodeAt(at);
    if (code === 10 || (code === 13 && text.charCodeAt(at + 1) !== 10)) line++;
  }
  return line;
}
