import type { Overrides, Reading } from '../model/problem.ts';
import { compile } from './compile.ts';
import type { Source } from './generated/ast.ts';
import { parse } from './module.ts';

export { parseScheme } from './parse-scheme.ts';

/** Reads the text of a .fpomdp file. Whatever is wrong with the text comes back as findings. */
export function readFpomdp(text: string, overrides: Overrides = {}): Reading {
  return compile(parse<Source>(text), overrides).reading;
}
