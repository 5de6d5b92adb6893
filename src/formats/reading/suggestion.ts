import { distance } from 'fastest-levenshtein';
import { nearestName } from '../../support/names.ts';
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
  const nearest = nearestName(name, known.slice(0, MOST_CANDIDATES));
  const isClose = nearest !== undefined && distance(folded, nearest.toLowerCase()) <= name.length / 3;
  return isClose ? ` Did you mean ${quote(nearest)}?` : '';
}
