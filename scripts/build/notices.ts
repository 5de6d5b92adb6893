import type { Metafile } from 'esbuild';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readManifest, ROOT } from '../project.ts';

export const NOTICES_FILE = 'THIRD-PARTY-NOTICES.txt';

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice|thirdpartynotices)/i;

function bundledPackages(outputs: Metafile['outputs']): Set<string> {
  const folders = new Set<string>();
  for (const { inputs } of Object.values(outputs)) {
    for (const [path, { bytesInOutput }] of Object.entries(inputs)) {
      const folder = PACKAGE_FOLDER.exec(path)?.[0];
      if (folder !== undefined && bytesInOutput > 0) folders.add(join(ROOT, folder));
    }
  }
  return folders;
}

function noticeFor(folder: string): string {
  const { name, version, license, repository, homepage } = readManifest(folder);
  const source = repository?.url ?? repository ?? homepage;
  const texts = readdirSync(folder)
    .filter((file) => LICENCE_FILE.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`${name} ${version} (${license})${source ? `\nSource: ${source}` : ''}`, ...texts].join('\n\n');
}

/** The licence of every package that has code in the bundles. */
export function thirdPartyNotices(outputs: Metafile['outputs']): string {
  const notices = [...new Set([...bundledPackages(outputs)].map(noticeFor))].sort();
  return ['fpomdp contains code from the packages below.', ...notices].join(`\n\n${'='.repeat(80)}\n\n`) + '\n';
}
