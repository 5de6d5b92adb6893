import { Refusal } from './reading/findings.ts';
import { Scanner } from './reading/scanner.ts';

export type ModelFormat = 'fpomdp' | 'pomdp' | 'pomdpx' | 'spudd' | 'rddl';

const EXTENSIONS = new Map<string, ModelFormat>([
  ['fpomdp', 'fpomdp'],
  ['pomdp', 'pomdp'],
  ['mdp', 'pomdp'],
  ['pomdpx', 'pomdpx'],
  ['spudd', 'spudd'],
  ['sperseus', 'spudd'],
  ['rddl', 'rddl'],
  ['rddl2', 'rddl'],
]);

/** The last part of a path of either kind of system, or of a URI. */
export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** The last part of a path, split at its last dot. The extension is in lower case. */
export function splitFileName(path: string): { stem: string; extension: string } {
  const name = baseName(path);
  const dot = name.lastIndexOf('.');
  return dot < 0
    ? { stem: name, extension: '' }
    : { stem: name.slice(0, dot), extension: name.slice(dot + 1).toLowerCase() };
}

export function formatOfExtension(fileName: string): ModelFormat | null {
  return EXTENSIONS.get(splitFileName(fileName).extension) ?? null;
}

/** By how the text opens, and failing that by the extension. Only .fpomdp is always taken at its word. */
export function detectFormat(fileName: string, text: string): ModelFormat | null {
  const named = formatOfExtension(fileName);
  if (named === 'fpomdp') return named;
  try {
    return formatOfOpening(text) ?? named;
  } catch (thrown) {
    if (thrown instanceof Refusal) return named;
    throw thrown;
  }
}

function formatOfOpening(text: string): ModelFormat | null {
  const scanner = new Scanner(text, ':(<{');
  const first = scanner.take().text.toLowerCase();
  const second = scanner.token;
  if (first === '<') return /<pomdpx[\s>]/i.test(text) ? 'pomdpx' : null;
  if (first === '(') return /^(?:variables|observations)$/i.test(second.text) ? 'spudd' : null;
  if (/^(?:domain|non-fluents|instance)$/.test(first))
    return second.isWord && scanner.peek().text === '{' ? 'rddl' : null;
  if (first === 'model') return second.isWord ? 'fpomdp' : null;
  return second.text === ':' && /^(?:discount|values|states|actions|observations)$/.test(first) ? 'pomdp' : null;
}
