import { setFlagsFromString } from 'node:v8';

/**
 * Left alone, V8 answers steady typing by keeping ever more room for garbage, until the server is twice its size.
 * This keeps each thread's young generation as it starts, and collects the old one when it has grown by half.
 */
export function keepHeapsSteady(): void {
  for (const flag of ['--semi-space-growth-factor=1', '--min-semi-space-size=16', '--heap-growing-percent=50']) {
    setFlagsFromString(flag);
  }
}
