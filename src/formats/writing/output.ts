import { TooLargeError } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';

export interface Written {
  readonly text: string;
  /** What the user must know to use the file. */
  readonly notes: readonly string[];
}

export function refuseLength(limit: number): never {
  throw new TooLargeError(`The file would be larger than the limit of ${Math.round(limit / 2 ** 20)} MB.`);
}

const LINES_PER_CHUNK = 4096;

/** The lines of a file. It is refused once it is too large to be read again. */
export class Lines {
  private readonly chunks: string[] = [];
  private pending: string[] = [];
  private length = 0;

  add(line = ''): void {
    this.length += line.length + 1;
    if (this.length > LIMITS.fileBytes) refuseLength(LIMITS.fileBytes);
    // Joining early frees the many small pieces that each line is made of.
    if (this.pending.push(`${line}\n`) < LINES_PER_CHUNK) return;
    this.chunks.push(this.pending.join(''));
    this.pending = [];
  }

  toString(): string {
    return this.chunks.join('') + this.pending.join('');
  }
}

/** Fifteen digits drop the noise of binary fractions, and keep each row's printed sum far within any tolerance. */
export function numberText(value: number): string {
  const short = String(value);
  const shorter = short.length <= 15 ? value : Number(value.toPrecision(15));
  return Number.isFinite(shorter) && shorter !== value ? String(shorter) : short;
}

/** With a digit on both sides of a point: other tools read a number without one as a 32-bit integer. */
export function decimalText(value: number): string {
  if (!(Math.abs(value) <= LIMITS.reward)) {
    throw new TooLargeError(`The file would hold the number ${value}, which passes the limit of ${LIMITS.reward}.`);
  }
  const text = numberText(value);
  return text.includes('.') ? text : text.replace(/(?=e)|$/, '.0');
}

/** Breaks a list into lines of a comfortable width. */
export function wrap(items: readonly string[], width = 110): string[] {
  const lines: string[] = [];
  for (const item of items) {
    if (lines.length > 0 && lines.at(-1)!.length + item.length < width) lines[lines.length - 1] += ` ${item}`;
    else lines.push(item);
  }
  return lines;
}
