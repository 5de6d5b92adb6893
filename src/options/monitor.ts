// The options `monitor`, `particles` and `confidence` together name one monitor.

import type { MonitorOptions } from '../agent/monitor.ts';
import type { SimulateOptions } from './types.ts';

export function monitorIn({ monitor, particles, confidence }: SimulateOptions): MonitorOptions {
  const named = monitor ?? ((particles ?? confidence) === undefined ? 'projected' : 'particles');
  const chosen: MonitorOptions = typeof named === 'string' ? { kind: named } : named;
  if (chosen.kind !== 'particles') return chosen;
  return { ...chosen, count: chosen.count ?? particles, confidence: chosen.confidence ?? confidence };
}

/** The options that were given, and that the monitor has no use for. */
export function unusedByMonitor(given: SimulateOptions): string[] {
  const unused = {
    projected: ['particles', 'confidence'],
    exact: ['scheme', 'particles', 'confidence'],
    particles: ['scheme'],
  } as const;
  return (unused[monitorIn(given).kind] ?? []).filter((name) => given[name] !== undefined);
}
