import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../support/errors.ts';

/** The page does not answer while it samples, so a pause follows each slice. */
const PAUSE_MS = 15;

interface Sampler {
  readonly isDone: boolean;
  /** Does a short slice of the work. */
  sample(): void;
}

/** Keeps a sampler going while its view is shown, and draws the view again after each slice. */
export function useSampling(sampler: Sampler): { slices: number; failure: string | null; resume(): void } {
  const [slices, setSlices] = useState(0);
  const [failed, setFailed] = useState<{ sampler: Sampler; message: string } | null>(null);
  const resume = (): void => setSlices(slices + 1);
  useEffect(() => {
    const sample = (): void => {
      try {
        sampler.sample();
        resume();
      } catch (error) {
        setFailed({ sampler, message: messageOf(error) });
      }
    };
    const timer = sampler.isDone ? undefined : setTimeout(sample, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [sampler, slices]);
  return { slices, failure: failed?.sampler === sampler ? failed.message : null, resume };
}
