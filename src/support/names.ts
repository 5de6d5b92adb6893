import { distance } from 'fastest-levenshtein';
import { quote } from './words.ts';

const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*(?<![\u02b9\u02bc])$/u;

/** The keywords of .fpomdp that cannot be names. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set('if then else case and or not in true false'.split(' '));

/** These can be names, but in some places only when quoted. */
const CONTESTED_WORDS: ReadonlySet<string> = new Set(['uniform', 'leaf', 'table', 'bool']);

/** Comparing names takes time that is quadratic in their length. */
const LONGEST_COMPARED = 200;
/** With more, a search for every unknown name would make reading quadratic. */
const MOST_COMPARED = 2_000;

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
  const folded = wanted.toLowerCase();
  let nearest: string | undefined;
  let least = Infinity;
  let compared = 0;
  for (const candidate of known) {
    const other = candidate.slice(0, LONGEST_COMPARED);
    if (compared++ >= MOST_COMPARED && (other.length !== wanted.length || other.toLowerCase() !== folded)) continue;
    const edits = 4 * distance(folded, other.toLowerCase()) + distance(wanted, other);
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest;
}

/** Whether one name could be a slip for the other: a letter or two wrong or swapped, or an ending left off. */
export function isSlipFor(name: string, known: string): boolean {
  const [a, b] = [name, known].map((text) => text.slice(0, LONGEST_COMPARED).toLowerCase());
  const letters = (text: string): string => [...text].sort().join('');
  const shorter = Math.min(a.length, b.length);
  if (shorter >= 3 && (a.startsWith(b) || b.startsWith(a))) return true;
  const edits = distance(a, b);
  return (edits < shorter && edits <= Math.max(1, a.length / 3)) || (edits === 2 && letters(a) === letters(b));
}

/** A sentence about the known name that was probably meant, with a space before it. Empty if none is close. */
export function suggestion(name: string, known: Iterable<string>, spell = quote): string {
  const nearest = nearestName(name, known);
  if (nearest === undefined || nearest === name || !isSlipFor(name, nearest)) return '';
  const isRecased = nearest.toLowerCase() === name.toLowerCase();
  return ` ${isRecased ? 'Upper and lower case differ: did' : 'Did'} you mean ${spell(nearest)}?`;
}

/** Hands out names that differ from each other and from those taken. */
export function nameGiver(taken: Iterable<string>): (wanted: string) => string {
  const used = new Set(taken);
  const counts = new Map<string, number>();
  return (wanted) => {
    let name = wanted;
    for (let count = counts.get(wanted) ?? 2; used.has(name); counts.set(wanted, ++count)) name = `${wanted}_${count}`;
    used.add(name);
    return name;
  };
}
