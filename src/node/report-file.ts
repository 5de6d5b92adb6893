// The report as one HTML document, which loads nothing and may run only the script that it holds.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Analysis } from '../analysis/result.ts';
import type { Problem, SourceMap } from '../model/problem.ts';
import type { SweepJson } from '../present/sweep-types.ts';
import { encode } from '../report/codec.ts';
import { SAVED_REPORT_ID } from '../report/messages.ts';
import { reportOf, type SavedReport, type ShownSweep } from '../report/report.ts';
import { FpomdpError, messageOf } from '../support/errors.ts';

interface ReportInput {
  readonly problem: Problem;
  readonly analysis: Analysis;
  readonly sources: SourceMap;
  /** Only its last part goes into the report. */
  readonly fileName: string;
  readonly text: string;
  readonly sweep?: ShownSweep;
}

/** The page's bundles lie beside this module's own, or in dist/ where it runs from source. */
function pageFile(name: string): string {
  const folder = import.meta.url.endsWith('.ts') ? '../../dist' : '.';
  try {
    return readFileSync(new URL(`${folder}/${name}`, import.meta.url), 'utf8');
  } catch (error) {
    throw new FpomdpError(`The report's ${name} cannot be read. Build or install fpomdp again. ${messageOf(error)}`);
  }
}

function hashSource(code: string): string {
  return `'sha256-${createHash('sha256').update(code).digest('base64')}'`;
}

/** The page, with a saved report in base64 or waiting for the editor to send one. No user's text is ever in its markup. */
export function reportPage(saved?: string): string {
  const [script, style] = [pageFile('report.js'), pageFile('report.css')];
  const policy = `default-src 'none'; script-src ${hashSource(script)}; style-src ${hashSource(style)}; base-uri 'none'; form-action 'none'`;
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<head>',
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    '<title>fpomdp report</title>',
    `<style>${style}</style>`,
    '</head>',
    '<body>',
    '<noscript>This report is drawn by a script that it holds. Allow JavaScript to see it.</noscript>',
    ...(saved === undefined ? [] : [`<script type="text/plain" id="${SAVED_REPORT_ID}">${saved}</script>`]),
    `<script>${script}</script>`,
    '</body>',
    '</html>\n',
  ].join('\n');
}

function savedPage(saved: SavedReport | SweepJson): string {
  return reportPage(gzipSync(encode(saved), { level: 3 }).toString('base64'));
}

export function reportHtml({ problem, analysis, sources, fileName, text, sweep }: ReportInput): string {
  return savedPage({ ...reportOf(basename(fileName), problem, analysis), sweep, text, sources });
}

export function sweepHtml(sweep: SweepJson): string {
  return savedPage(sweep);
}
