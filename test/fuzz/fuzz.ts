import vm from 'node:vm';
import { seededRandom } from '../../src/support/random.ts';
import { mutate } from './mutate.ts';

const cpuMs = () => Object.values(process.cpuUsage()).reduce((sum, microseconds) => sum + microseconds) / 1000;

/**
 * Input n depends on the seed and n alone, so a failure can be run again by itself. An input that uses more processor
 * time than `patienceMs` counts as a hang, so a busy machine causes none.
 */
export function fuzz(target, { seed, from = 0, count, patienceMs = 10_000 }) {
  const texts = target.seeds.map(({ text }) => text);
  const report = { accepted: 0, slowestMs: 0, failures: [] };
  let [index, text, started] = [from, '', 0];

  // Only a script can be interrupted while it runs, and starting one costs more than most inputs do.
  const runSome = () => {
    const until = performance.now() + patienceMs / 10;
    do {
      const random = seededRandom(seed, index);
      const original = target.seeds[Math.floor(random() * texts.length)];
      [text, started] = [mutate(original.text, texts, random), cpuMs()];
      try {
        report.accepted += Number(target.run({ ...original, text }));
      } catch (error) {
        report.failures.push({ index, text, error });
      }
      report.slowestMs = Math.max(report.slowestMs, cpuMs() - started);
    } while (++index < from + count && performance.now() < until);
  };
  const context = vm.createContext({ runSome });
  for (let timeout = patienceMs; index < from + count;) {
    try {
      vm.runInContext('runSome()', context, { timeout });
    } catch (error) {
      if (error.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      if (cpuMs() - started < patienceMs) timeout *= 2;
      else report.failures.push({ index: index++, text, error });
    }
  }
  return report;
}
