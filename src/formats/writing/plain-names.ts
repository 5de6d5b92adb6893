import { nameGiver } from '../../support/names.ts';

const LONGEST_NAME = 200;

/** Letters, digits, `_` and `-` of ASCII, starting with a letter: what every other tool takes. */
export function plainName(name: string, fallback: string): string {
  if (/^[A-Za-z][\w-]*$/.test(name) && name.length <= LONGEST_NAME) return name;
  const unaccented = name.slice(0, LONGEST_NAME).normalize('NFKD').replace(/\p{M}/gu, '');
  const plain = unaccented
    .split(/[^A-Za-z0-9-]+/)
    .filter(Boolean)
    .join('_');
  return /^[A-Za-z]/.test(plain) ? plain : `${fallback}${plain}`;
}

/** Distinct plain names. Those that are plain already stay as they are. */
export function plainNames(
  names: readonly string[],
  fallback: string,
  reserved: ReadonlySet<string> = new Set(),
): string[] {
  const plain = names.map((name) => plainName(name, fallback));
  const unchanged = new Set(names.filter((name, at) => plain[at] === name && !reserved.has(name)));
  const give = nameGiver([...reserved, ...unchanged]);
  return names.map((name, at) => (unchanged.delete(name) ? name : give(plain[at])));
}

/** A note with an example, if any of the names had to change. */
export function renamingNotes(before: readonly string[], after: readonly string[]): string[] {
  const changed = before.findIndex((name, at) => name !== after[at]);
  if (changed < 0) return [];
  return [
    `Names are changed where other tools would refuse them, such as ${JSON.stringify(before[changed])} to "${after[changed]}". Their order is kept.`,
  ];
}
