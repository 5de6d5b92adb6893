import { distance } from 'fastest-levenshtein';

const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*(?<![\u02b9\u02bc])$/u;

/** The keywords of .fpomdp that cannot be names. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set('if then else case and or not in true false'.split(' '));

/** These can be names, but in some places only when quoted. */
const CONTESTED_WORDS: ReadonlySet<string> = new Set(['uniform', 'leaf', 'table', 'bool']);

/** Comparing names takes time that is quadratic in their length. */
const LONGEST_COMPARED = 200;

/** The name as it is written in a .fpomdp file. */
export function quoteName(name: string): string {
  if (IDENTIFIER.test(name) && !RESERVED_WORDS.has(name) && !CONTESTED_WORDS.has(name)) return name;
  return `"${name.replace(/["\\]/g, '\\$&').replace(/\n/g, '\\n').replace(/\r/g, '\\r')}"`;
}

/** A variable as a scheme names it. A member of a family, such as `Up[1]`, needs no quotes. */
export function spellName(name: string): string {
  const [, family, indices = ''] = /^(.*?)(\[[\p{ID_Continue},-]+\])?$/su.exec(name)!;
  const isPlain = (index: string): boolean => /^(-?\d+|true|false)$/.test(index) || quoteName(index) === index;
  const isMember = indices !== '' && quoteName(family) === family && indices.slice(1, -1).split(',').every(isPlain);
  return isMember ? name : quoteName(name);
}

/** The known name that takes the fewest edits, a change of case counting least. The first one wins a tie. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.slice(0, LONGEST_COMPARED);
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of known) {
    const other = candidate.slice(0, LONGEST_COMPARED);
    const edits = 4 * distance(wanted.toLowerCase(), other.toLowerCase()) + distance(wanted, other);
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest;
}
