// Finds a problem's blocks, in its own file or in others. Each file that is read takes the next stretch of one range of
// offsets, so that the rest of the reader needs to know of spans alone.

import type { Folder } from '../../model/problem.ts';
import type { SourceFile, Span } from '../../support/finding.ts';
import { suggestion } from '../../support/names.ts';
import { listed, quote } from '../../support/words.ts';
import { baseName, formatOfExtension, splitFileName } from '../detect.ts';
import { FILE_START, type Findings, refuse } from '../reading/findings.ts';
import { parseBlocks } from './syntax/blocks.ts';
import type { Block, Name } from './syntax/tree.ts';

interface Parsed {
  readonly file: SourceFile;
  readonly base: number;
  readonly mention: Span;
  blocks: readonly Block[];
}

interface Heading {
  readonly kind: string;
  readonly name: string;
  /** The domain that it names. */
  domain?: string;
}

const HEADINGS =
  /\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)|(?<![\w-])(?:(domain|non-fluents|instance)\s+([^\s{};=/]+)|domain\s*=\s*([^\s{};=/]+))/g;

/** Without parsing, so that a file is found whatever mistakes it has, and those of unrelated files bother nobody. */
function headingsOf(text: string): Heading[] {
  const headings: Heading[] = [];
  for (const [, kind, name, domain] of text.matchAll(HEADINGS)) {
    if (kind !== undefined) headings.push({ kind, name });
    else if (domain !== undefined && headings.length > 0) headings.at(-1)!.domain = domain;
  }
  return headings;
}

export class Files {
  /** The problem's own file comes first. */
  readonly parsed: Parsed[] = [];
  private readonly folder: Folder;
  private readonly findings: Findings;

  constructor(folder: Folder, findings: Findings) {
    this.folder = folder;
    this.findings = findings;
  }

  get characters(): number {
    return this.parsed.reduce((sum, { file }) => sum + file.text.length + 1, 0);
  }

  parse(file: SourceFile, { start, end }: Span = FILE_START): readonly Block[] {
    const known = this.parsed.find((other) => other.file.path === file.path);
    if (known !== undefined) return known.blocks;
    const parsed: Parsed = { file, base: this.characters, mention: { start, end }, blocks: [] };
    this.parsed.push(parsed);
    parsed.blocks = parseBlocks(file.text, parsed.base, this.findings);
    return parsed.blocks;
  }

  /** The file that a span lies in, and the span within it. */
  locate({ start, end }: Span): { file: SourceFile; span: Span } {
    const { file, base } = this.parsed.findLast((parsed) => parsed.base <= start)!;
    return { file, span: { start: start - base, end: end - base } };
  }

  textAt(at: Span): string {
    const { file, span } = this.locate(at);
    return file.text.slice(span.start, span.end);
  }

  /** The block of this name in the given file, or else in a file that is already read, or else in the folder. */
  find<Kind extends Block['kind']>(kind: Kind, name: Name, given?: SourceFile): Block & { kind: Kind } {
    const isWanted = (block: Block): block is Block & { kind: Kind } =>
      block.kind === kind && block.name.text === name.text;
    const known = given === undefined ? this.parsed.flatMap(({ blocks }) => blocks).find(isWanted) : undefined;
    if (known !== undefined) return known;
    const file = given ?? this.fileWith(kind, name);
    const blocks = this.parse(file, name);
    const others = blocks.filter((block) => block.kind === kind).map((block) => quote(block.name.text));
    const instead = others.length > 0 ? `, only ${listed(others)}` : '';
    return (
      blocks.find(isWanted) ??
      refuse('missing-block', `${file.path} has no ${kind} ${quote(name.text)}${instead}.`, name)
    );
  }

  /** Those in the folder. */
  instancesOf(domain: string): { name: string; path: string }[] {
    return this.neighbours().flatMap(({ file, headings }) =>
      headings.flatMap((heading) =>
        heading.kind === 'instance' && heading.domain === domain ? { name: heading.name, path: file.path } : [],
      ),
    );
  }

  private fileWith(kind: Block['kind'], name: Name): SourceFile {
    const neighbours = this.neighbours();
    const namesIn = (headings: readonly Heading[]): string[] =>
      headings.flatMap((heading) => (heading.kind === kind ? heading.name : []));
    const files = neighbours.flatMap(({ file, headings }) => (namesIn(headings).includes(name.text) ? file : []));
    const subject = `${kind} ${quote(name.text)}`;
    if (files.length === 0) {
      const known = namesIn(
        [this.parsed[0].file]
          .flatMap(({ text }) => headingsOf(text))
          .concat(neighbours.flatMap(({ headings }) => headings)),
      );
      const advice =
        suggestion(name.text, known) || (kind === 'domain' ? ' Put its file beside this one, or pass --domain.' : '');
      refuse('missing-block', `There is no ${subject} in this file or in its folder.${advice}`, name);
    }
    if (files.some(({ text }) => text !== files[0].text)) {
      const advice = kind === 'domain' ? 'Rename all but one, or pass --domain.' : 'Rename all but one.';
      refuse(
        'duplicate',
        `Several files have a ${subject}: ${listed(files.map(({ path }) => baseName(path)))}. ${advice}`,
        name,
      );
    }
    return files[0];
  }

  private neighbours(): { file: SourceFile; headings: Heading[] }[] {
    const own = splitFileName(this.parsed[0].file.path).extension;
    const mayBeRddl = (path: string): boolean =>
      formatOfExtension(path) === 'rddl' || [own, 'txt'].includes(splitFileName(path).extension);
    return this.folder.neighbours(mayBeRddl).map((file) => ({ file, headings: headingsOf(file.text) }));
  }
}
