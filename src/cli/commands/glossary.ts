import { entryFor, GLOSSARY } from '../../present/glossary.ts';
import { UsageError } from '../../support/errors.ts';
import { suggestion } from '../../support/names.ts';
import { quote } from '../../support/words.ts';
import { EXIT, type ExitStatus } from '../exit.ts';
import { wrapped } from '../print/table.ts';
import { print } from '../terminal.ts';

export async function main(words: string[]): Promise<ExitStatus> {
  const term = words.join(' ');
  const entry = entryFor(term);
  if (term !== '' && entry === undefined) {
    const known = GLOSSARY.flatMap(({ terms }) => terms);
    throw new UsageError(
      `The glossary has no ${quote(term)}.${suggestion(term, known)} "fpomdp glossary" prints it all.`,
    );
  }
  const blocks = (entry ? [entry] : GLOSSARY).map(({ title, paragraphs }) =>
    [title, ...paragraphs.flatMap((paragraph) => wrapped(paragraph).map((line) => `  ${line}`))].join('\n'),
  );
  print([blocks.join('\n\n')]);
  return EXIT.done;
}
