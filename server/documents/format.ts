import { detectFormat, formatOfExtension, type ModelFormat, splitFileName } from '../../src/formats/detect.ts';

/** Each is also the id of its language. */
export const MODEL_FORMATS: readonly ModelFormat[] = ['fpomdp', 'pomdp', 'pomdpx', 'spudd', 'rddl'];

/** Null for a document that is no model. Nobody asked for a text file to be read, so it must be plainly a model. */
export function formatOf(fileName: string, languageId: string, text: string): ModelFormat | null {
  if (languageId === 'fpomdp') return languageId;
  // Other programs name their files .mdp too.
  const byName = splitFileName(fileName).extension === 'mdp' ? null : formatOfExtension(fileName);
  const claimed = MODEL_FORMATS.find((format) => format === languageId) ?? byName;
  const detected = detectFormat(fileName, text);
  if (claimed !== null) return detected ?? claimed;
  // Notes, too, can open with "Model railways" or "Actions:".
  if (detected === 'fpomdp') return /^[ \t]*action\s[^\n]*\{/m.test(text) ? detected : null;
  if (detected === 'pomdp') return /^[ \t]*T[ \t]*:/m.test(text) ? detected : null;
  return detected;
}

/** With the format's extension, a file that has lost its first line is still read as what it is. */
export function nameInFormat(path: string, format: ModelFormat): string {
  return `${splitFileName(path).stem}.${format}`;
}
