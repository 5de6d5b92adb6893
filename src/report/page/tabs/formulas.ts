import { useEffect, useMemo, useState } from 'preact/hooks';
import type { AlphaVector } from '../../../model/value-function.ts';
import { setAt, type SolvedModel } from '../../../agent/epoch.ts';
import { type VectorRef, vectorText } from '../../../present/vectors.ts';

const SLICE_MS = 10;

/**
 * The formulas of some vectors, which are empty until they are ready. One over many variables takes milliseconds, so
 * they are written a few at a time after the rows are drawn, and never hold up scrolling or sorting.
 */
export function useFormulas(solved: SolvedModel, refs: readonly VectorRef[], maxLength: number): string[] {
  const known = useMemo(() => new Map<AlphaVector, string>(), [solved, maxLength]);
  const [, setWritten] = useState<object>();
  const vectorAt = (ref: VectorRef): AlphaVector => setAt(solved, ref).vectors[ref.index];
  useEffect(() => {
    const missing = refs.filter((ref) => !known.has(vectorAt(ref)));
    if (missing.length === 0) return undefined;
    const timer = setTimeout(() => {
      const endsAt = performance.now() + SLICE_MS;
      for (const ref of missing) {
        known.set(vectorAt(ref), vectorText(solved, ref, maxLength));
        if (performance.now() > endsAt) break;
      }
      setWritten({});
    });
    return () => clearTimeout(timer);
  });
  return refs.map((ref) => known.get(vectorAt(ref)) ?? '');
}
