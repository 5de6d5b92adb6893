// Makes the glossary's entries from its page, so that the manual, the report and the command line have one text.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { replaceFile, ROOT } from '../project.ts';

export const GLOSSARY_PAGE = 'docs/concepts.md';

/** Braces set a scheme apart already, but words from a model need quotes. */
function plainCode(_: string, code: string): string {
  return code.startsWith('{') ? code : `"${code}"`;
}

function entryOf(title: string, body: string): object {
  const paragraphs = body
    .trim()
    .split(/\n{2,}/)
    .map((paragraph) => paragraph.replaceAll('\n', ' '));
  return {
    title,
    anchor: title.toLowerCase().replaceAll(' ', '-'),
    terms: paragraphs.flatMap((paragraph) => [...paragraph.matchAll(/\*\*(.+?)\*\*/g)].map(([, term]) => term)),
    paragraphs: paragraphs.map((paragraph) => paragraph.replaceAll(/`(.*?)`/g, plainCode).replaceAll('**', '')),
  };
}

export function writeGlossary(): void {
  const page = readFileSync(join(ROOT, GLOSSARY_PAGE), 'utf8').replaceAll('\r\n', '\n');
  const [opening, ...sections] = page.split(/^## /m).map((section) => /^(?:# )?(.*)([^]*)/.exec(section)!);
  const entries = [opening, ...sections].map(([, title, body]) => entryOf(title, body));
  const source = `// Made from ${GLOSSARY_PAGE}.\nexport const ENTRIES = ${JSON.stringify(entries, null, 2)};\n`;
  replaceFile(join(ROOT, 'src/present/generated/glossary.ts'), source);
}
