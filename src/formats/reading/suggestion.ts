import { distance } from 'fastest-levenshtein';
import { quote } from './words.ts';

/** Beyond these, a search for every unknown name would make reading quadratic. */
const MOST_CANDIDATES = 2_000;
const LONGEST_NAME = 100;

/** A sentence about the known name that was probably meant, with a space before it. Empty if none is close. */
export function suggestion(name: string, known: readonly string[]): string {
  if (name.length > LONGEST_NAME) return '';
  const folded = name.toLowerCase();
  const recased = known.find((other) => other.length === name.length && other.toLowerCase() === folded);
  if (recased !== undefined) return ` Upper and lower case differ: did you mean ${quote(recased)}?`;
  let nearest: string | undefined;
  let least = Math.floor(name.length / 3) + 1;
  for (const other of known.slice(0, MOST_CANDIDATES)) {
    if (Math.abs(other.length - name.length) >= least) continue;
    const edits = distance(folded, other.toLowerCase());
    if (edits < least) [nearest, least] = [other, edits];
  }
  return nearest === undefined ? '' : ` Did you mean ${quote(nearest)}?`;
}
