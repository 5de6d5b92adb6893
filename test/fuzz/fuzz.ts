import vm from 'node:vm';
import { seededRandom } from '../../src/support/random.ts';
import { mutate } from './mutate.ts';

/** One input that takes longer than this counts as a hang. */
const PATIENCE_MS = 20_000;

/** Input n depends on the seed and n alone, so a failure can be run again by itself. */
export function fuzz(target, { seed, from = 0, count }) {
  const texts = target.seeds.map(({ text }) => text);
  // Only a script can be interrupted while it runs.
  const script = new vm.Script('run(input)');
  const context = vm.createContext({ run: target.run });
  const report = { accepted: 0, slowestMs: 0, failures: [] };
  for (let index = from; index < from + count; index++) {
    const random = seededRandom(seed, index);
    const original = target.seeds[Math.floor(random() * texts.length)];
    const input = (context.input = { ...original, text: mutate(original.text, texts, random) });
    const started = performance.now();
    try {
      report.accepted += Number(script.runInContext(context, { timeout: PATIENCE_MS }));
    } catch (error) {
      report.failures.push({ index, text: input.text, error });
    }
    report.slowestMs = Math.max(report.slowestMs, performance.now() - started);
  }
  return report;
}
