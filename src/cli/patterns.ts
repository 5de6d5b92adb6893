// The shells of Windows leave `*.pomdp` for the program to expand, and Node 20 has no function for that.
import { existsSync, readdirSync, statSync } from 'node:fs';

const WILDCARD = /[*?]/;
const isWindows = process.platform === 'win32';
/** Splits a path after each separator. */
const AFTER_SEPARATOR = isWindows ? /(?<=[\\/])/ : /(?<=\/)/;

function entriesIn(folder: string): { name: string; isDirectory(): boolean }[] {
  try {
    return readdirSync(folder || '.', { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

/** `folder` is empty or ends in a separator, and so does every part but the last. */
function matches(folder: string, [part, ...rest]: readonly string[]): string[] {
  if (part === undefined) return existsSync(folder) && !statSync(folder).isDirectory() ? [folder] : [];
  if (!WILDCARD.test(part)) return matches(folder + part, rest);
  const [pattern, separator] = rest.length === 0 ? [part, ''] : [part.slice(0, -1), part.slice(-1)];
  const entries = entriesIn(folder).filter(({ name }) => pattern.startsWith('.') || !name.startsWith('.'));
  if (pattern === '**' && rest.length > 0) {
    // A link is no folder here, so a loop of links is not followed.
    const below = entries.filter((entry) => entry.isDirectory()).map(({ name }) => folder + name + separator);
    return [...matches(folder, rest), ...below.flatMap((inner) => matches(inner, [part, ...rest]))];
  }
  const source = pattern
    .replace(/[\\^$.+()[\]{}|]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  const fits = new RegExp(`^${source}$`, isWindows ? 'isu' : 'su');
  return entries.flatMap(({ name }) => (fits.test(name) ? matches(folder + name + separator, rest) : []));
}

/** The files that a path with `*`, `?` or `**` stands for. As in a shell, one that matches nothing stands for itself. */
export function expandPattern(path: string): string[] {
  const found = WILDCARD.test(path) && !existsSync(path) ? matches('', path.split(AFTER_SEPARATOR)) : [];
  return found.length > 0 ? found : [path];
}
