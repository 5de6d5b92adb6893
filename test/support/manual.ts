// Reads the manual's pages, for the tests that hold it to what it says.

import assert from 'node:assert/strict';
import { textOf } from './files.ts';

export const TUTORIAL = 'docs/tutorial.md';

/** The page's fenced blocks, in order. */
export const allBlocksOf = (page) =>
  [...textOf(page).matchAll(/^```(\w*)\n([^]*?)^```/gm)].map(([, language, body]) => ({ language, body }));

export const blocksOf = (page, language) =>
  allBlocksOf(page)
    .filter((block) => block.language === language)
    .map(({ body }) => body);

/** The commands of a `console` block, each with what is shown as its output. */
export const transcriptsIn = (block) =>
  block
    .split(/^\$ /m)
    .slice(1)
    .map((transcript) => {
      const [command, ...shown] = transcript.split('\n');
      return { command, shown: shown.join('\n') };
    });

export const argumentsOf = (command) =>
  command
    .match(/'[^']*'|\S+/g)
    .slice(1)
    .map((word) => word.replaceAll("'", ''));

/** A line with only … stands for any lines. */
export function assertShows(printed, shown) {
  for (const part of shown.split(/^…\n/m)) assert.ok(printed.includes(part), `${part}\nis not in\n${printed}`);
}
