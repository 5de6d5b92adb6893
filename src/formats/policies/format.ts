import { splitFileName } from '../detect.ts';

/** `alpha` stands for pomdp-solve's .alpha and .pg together. */
type PolicyFormat = 'alpha' | 'sarsop';

export function policyFormatOf(fileName: string): PolicyFormat | null {
  const { extension } = splitFileName(fileName);
  if (/^(?:alpha|pg)\d*$/.test(extension)) return 'alpha';
  return /^policyx?$/.test(extension) ? 'sarsop' : null;
}

/** Names the files of one run of pomdp-solve, given any of them. Epoch k has k stages to go. */
export function runFiles(path: string): (kind: 'alpha' | 'pg', epoch?: number | string) => string {
  const extension = path.slice(path.lastIndexOf('.') + 1);
  const prefix = path.slice(0, path.length - extension.length);
  const isUpperCase = extension === extension.toUpperCase();
  return (kind, epoch = '') => `${prefix}${isUpperCase ? kind.toUpperCase() : kind}${epoch}`;
}
