// Snapshots hold typed arrays, infinities and shared tables, which JSON would lose, so they travel in V8's own format.
import { deserialize, serialize } from 'node:v8';
import type { Analysis } from '../src/analysis/result.ts';
import { changedFields } from '../src/node/jobs/messages.ts';
import type { ModelSnapshot } from './protocol.ts';

type Changes = Partial<Omit<ModelSnapshot, 'analysis'>> & { readonly analysis: Partial<Analysis> | null };

/** Only the fields that differ by reference, so that a new phase does not bring a whole value function with it. */
export function encodeChanges(previous: ModelSnapshot | null, next: ModelSnapshot): string {
  const analysis = next.analysis && changedFields(previous?.analysis, next.analysis);
  return serialize({ ...changedFields(previous, next), analysis } satisfies Changes).toString('base64');
}

/** Fields that did not change keep their identity. */
export function applyChanges(previous: ModelSnapshot | null, encoded: string): ModelSnapshot {
  const changes: Changes = deserialize(Buffer.from(encoded, 'base64'));
  const analysis = changes.analysis && { ...previous?.analysis, ...changes.analysis };
  return { ...previous, ...changes, analysis } as ModelSnapshot;
}
