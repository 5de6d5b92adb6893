import { join } from 'node:path';
import { settingSchemas } from '../../src/options/settings.ts';
import { readManifest, replaceFile, ROOT } from '../project.ts';

/** Brings the settings in package.json up to date with the table of options. */
export function writeSettings(): void {
  const manifest = readManifest();
  const { configuration } = manifest.contributes;
  if (JSON.stringify(configuration.properties) === JSON.stringify(settingSchemas())) return;
  configuration.properties = settingSchemas();
  replaceFile(join(ROOT, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
}
