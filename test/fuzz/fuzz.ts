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
  for (let index = from; index < from + count; index++) {
    const random = seededRandom(seed, index);
    const original = target.seeds[Math.floor(random() * texts.length)];
    const input = { ...original, text: mutate(original.text, texts, random) };
    try {
      const { result, ms } = patiently(() => target.run(input), patienceMs);
      report.accepted += Number(result);
      report.slowestMs = Math.max(report.slowestMs, ms);
    } catch (error) {
      report.failures.push({ index, text: input.text, error });
    }
  }
  return report;
}

// Only a script can be interrupted while it runs.
const script = new vm.Script('task()');
const context = vm.createContext({});

function patiently(task, patienceMs) {
  context.task = task;
  for (let timeout = patienceMs; ; timeout *= 2) {
    const started = cpuMs();
    try {
      return { result: script.runInContext(context, { timeout }), ms: cpuMs() - started };
    } catch (error) {
      if (error.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT' || cpuMs() - started >= patienceMs) throw error;
    }
  }
}
