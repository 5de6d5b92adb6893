// Changes only the white space between lexemes, so comments and the model stay as they are. Line breaks are kept, and
// are added between declarations and between the statements of a block.

import type { Edit } from '../findings.ts';
import type { Source } from '../generated/ast.ts';
import { type Piece, piecesOf } from './pieces.ts';
import { lexemeAt, nestingOf } from './scanner.ts';

const LINE_BREAK = /\r\n?|\n/g;

function isOpening(piece: Piece): boolean {
  return nestingOf(piece) > 0;
}

function isClosing(piece: Piece): boolean {
  return nestingOf(piece) < 0;
}

/** For a file without syntax errors. `indent` is one level of indentation. */
export function format(source: Source, indent = '  '): Edit[] {
  const text = source.$cstNode!.root.fullText;
  const lineBreak = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const edits: Edit[] = [];
  const setGap = (start: number, end: number, wanted: string): void => {
    if (text.slice(start, end) !== wanted) edits.push({ span: { start, end }, text: wanted });
  };
  /** For each open bracket, the level of its line. */
  const open: number[] = [];
  let level = 0;
  let previous: Piece | undefined;
  let previousCode: Piece | undefined;
  for (const { piece, next } of withNextCode(piecesOf(source))) {
    const start = previous?.end ?? 0;
    const breaks = previous === undefined ? 0 : breaksBetween(previous, piece, text.slice(start, piece.start));
    if (breaks > 0) {
      const inner = open.length === 0 ? 0 : open.at(-1)! + 1;
      const isFresh =
        !next ||
        next.beginsItem ||
        isClosing(next) ||
        !previousCode ||
        isOpening(previousCode) ||
        (previousCode.text === ',' && open.length > 0);
      level = isClosing(piece) ? inner - 1 : inner + Number(!isFresh);
    }
    setGap(
      start,
      piece.start,
      breaks > 0 ? lineBreak.repeat(breaks) + indent.repeat(level) : spaceBetween(previous, piece),
    );
    if (isOpening(piece)) open.push(level);
    // What follows a bracket that closes is laid out from the line on which it opened.
    else if (isClosing(piece)) level = open.pop() ?? 0;
    previous = piece;
    if (piece.kind !== 'comment') previousCode = piece;
  }
  setGap(previous?.end ?? 0, text.length, lineBreak);
  return edits;
}

/** A comment is indented like the code that follows it. For any other piece, `next` is the piece itself. */
function* withNextCode(pieces: Iterable<Piece>): Generator<{ piece: Piece; next: Piece | undefined }> {
  const waiting: Piece[] = [];
  for (const next of pieces) {
    waiting.push(next);
    if (next.kind !== 'comment') for (const piece of waiting.splice(0)) yield { piece, next };
  }
  for (const piece of waiting) yield { piece, next: undefined };
}

/** At most one blank line is kept, and none just inside a bracket. */
function breaksBetween(previous: Piece, piece: Piece, gap: string): number {
  const written = gap.match(LINE_BREAK)?.length ?? 0;
  const isNeeded = piece.beginsLine && previous.kind !== 'comment';
  return Math.min(Math.max(written, Number(isNeeded)), isOpening(previous) || isClosing(piece) ? 1 : 2);
}

function spaceBetween(previous: Piece | undefined, piece: Piece): string {
  if (previous === undefined) return '';
  if (previous.kind === 'comment' || piece.kind === 'comment') return ' ';
  const isGlued = previous.gluesRight || piece.gluesLeft || (isOpening(previous) && isClosing(piece));
  // `1.` and `..` must not run together.
  return isGlued && lexemeAt(previous.text + piece.text, 0).text === previous.text ? '' : ' ';
}
