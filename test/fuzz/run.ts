// npm run fuzz -- [PARSER...] [--count 100000] [--seed 1] [--from 0]

import { parseArgs } from 'node:util';
import { fuzz } from './fuzz.ts';
import { TARGETS } from './targets.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    count: { type: 'string', default: '100000' },
    seed: { type: 'string', default: '1' },
    from: { type: 'string', default: '0' },
  },
});
const [count, seed, from] = [values.count, values.seed, values.from].map(Number);
const names = positionals.length > 0 ? positionals : Object.keys(TARGETS);
if (![count, seed, from].every(Number.isInteger) || !names.every((name) => Object.hasOwn(TARGETS, name))) {
  console.error(`Give whole numbers, and parsers from: ${Object.keys(TARGETS).join(', ')}.`);
  process.exit(2);
}

for (const name of names) {
  const { accepted, slowestMs, failures } = fuzz(TARGETS[name], { seed, from, count });
  console.log(
    `${name}: ${count} inputs, ${accepted} accepted, ${failures.length} failed; the slowest took ${Math.round(slowestMs)} ms of processor time`,
  );
  for (const { index, error, text } of failures.slice(0, 5)) {
    console.log(`  npm run fuzz -- ${name} --seed ${seed} --from ${index} --count 1\n${error.stack ?? error}`);
    if (count === 1) console.log(text);
  }
  if (failures.length > 0) process.exitCode = 1;
}
