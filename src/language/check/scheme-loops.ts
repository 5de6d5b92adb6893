// A loop in a scheme repeats the marginal that directly follows it, as in `for i in 2..N {A[i - 1], A[i]}`. Any other
// repeats the marginal before it, which is how results print a scheme: `{A[i], B} for i in 1..N, {B, C}`.

import type { Issues } from '../findings.ts';
import * as ast from '../generated/ast.ts';
import { spanOf } from '../syntax/spans.ts';

export function marginalsOf({ parts }: ast.Projection): ast.Marginal[] {
  return parts.filter((part) => ast.isMarginal(part));
}

function repeatedBy(loop: ast.Loop): ast.Marginal | undefined {
  const [{ parts }, at] = [loop.$container as ast.Projection, loop.$containerIndex!];
  const marginal = !loop.endsInComma && ast.isMarginal(parts[at + 1]) ? parts[at + 1] : parts[at - 1];
  return ast.isMarginal(marginal) ? marginal : undefined;
}

export function loopOf(marginal: ast.Marginal): ast.Loop | undefined {
  const [{ parts }, at] = [marginal.$container, marginal.$containerIndex!];
  const neighbours = [parts[at - 1], parts[at + 1]].filter((part) => ast.isLoop(part));
  return neighbours.find((loop) => repeatedBy(loop) === marginal);
}

export function checkSchemeLoops({ parts }: ast.Projection, issues: Issues): void {
  for (const loop of parts.filter((part) => ast.isLoop(part))) {
    const marginal = repeatedBy(loop);
    if (marginal !== undefined && loopOf(marginal) === loop) continue;
    const message = 'This loop has no marginal of its own to repeat. The form is: {A[i], B[i]} for i in 1..N';
    issues.add('syntax', spanOf(loop), message);
  }
}
