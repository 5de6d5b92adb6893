// All output passes through here, so that no name in a model can send control codes to a terminal.

import { JSON_FORMAT_VERSION } from '../present/json.ts';

/** Every control character but the line feed, and the codes that reorder text. */
const UNSAFE = /[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu;
const CLEAR_LINE = '\r\u001b[K';
const MS_BETWEEN_REDRAWS = 200;

function safe(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function print(lines: readonly string[]): void {
  if (lines.length > 0) process.stdout.write(`${safe(lines.join('\n'))}\n`);
}

export function warn(lines: readonly string[]): void {
  if (lines.length > 0) process.stderr.write(`${safe(lines.join('\n'))}\n`);
}

export function printJson(fields: object): void {
  print([JSON.stringify({ formatVersion: JSON_FORMAT_VERSION, ...fields })]);
}

export interface ProgressLine {
  show(phase: string): void;
  clear(): void;
}

/** One line on standard error that says what is under way. Off a terminal it shows nothing. */
export function progressLine(): ProgressLine {
  let phase = 'starting';
  let drawn = false;
  const draw = (): void => {
    const text = safe(`${process.uptime().toFixed(0)} s: ${phase} (Ctrl-C stops with the best so far)`).replaceAll(
      '\n',
      ' ',
    );
    process.stderr.write(CLEAR_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
    drawn = true;
  };
  const timer = process.stderr.isTTY ? setInterval(draw, MS_BETWEEN_REDRAWS) : undefined;
  return {
    show: (next) => (phase = next),
    clear() {
      clearInterval(timer);
      if (drawn) process.stderr.write(CLEAR_LINE);
    },
  };
}
