// How soon the language server shows what it has kept: for a model that is reopened, and after an edit to a scheme.
import assert from 'node:assert/strict';
import { BUILT_SERVER, LONG_MODEL } from '../../test/server/support.ts';
import { example } from '../../test/support/files.ts';
import { LspClient } from '../../test/support/lsp-client.ts';
import type { Bench } from '../support/case.ts';
import { median, printTable } from '../support/tables.ts';
import { milliseconds } from '../support/timing.ts';

const SETTINGS = { backgroundSeconds: 3 };
const REOPENINGS = 5;
/** The factory is solved exactly. The ring of machines is point-based, and ends at its time limit. */
const MODELS = { factory: example('factory'), ring: LONG_MODEL };
const VARIABLES = ['FM', 'F1', 'F2', 'F3', 'F4'];

function millisecondsUntil(client: LspClient, act: () => void, holds: () => boolean): Promise<number> {
  return milliseconds(() => {
    act();
    return client.until(holds);
  });
}

/** The time until the model's diagnostic has a value and a scheme, and that text once all work has ended. */
async function opening(client: LspClient, name: string, text: string): Promise<{ ms: number; value: string }> {
  let model;
  const shows = (): boolean => model.published !== null && /Optimal value.*keep /.test(model.diagnostics[0] ?? '');
  const ms = await millisecondsUntil(client, () => (model = client.open(`${name}.fpomdp`, text)), shows);
  await client.untilIdle();
  const [value] = /Optimal value[^;]*/.exec(model.diagnostics[0])!;
  model.close();
  await client.untilIdle();
  return { ms, value };
}

/** Each is a scheme that the server has not seen. */
async function schemeEdits(client: LspClient): Promise<number[]> {
  const factory = await client.open('factory.fpomdp', MODELS.factory).reaches('done');
  const pairs = VARIABLES.flatMap((first, at) => VARIABLES.slice(at + 1).map((second) => `{${first}, ${second}}`));
  const times = [];
  for (const pair of pairs.filter((one) => one !== '{F1, F2}')) {
    const edit = (): void =>
      factory.replace(/scheme Closest = .*/.exec(factory.text.getText())![0], `scheme Closest = ${pair}`);
    const shows = (): boolean =>
      factory.published.version === factory.text.version &&
      // U is in the hundreds or thousands for every pair, so a smaller bound is E or better.
      /Closest .*at most \d\d?[. ]/.test(factory.diagnostics[1] ?? '');
    times.push(await millisecondsUntil(client, edit, shows));
    await factory.reaches('done');
  }
  return times;
}

export async function run(bench: Bench): Promise<void> {
  const start = (): Promise<LspClient> =>
    LspClient.start(BUILT_SERVER, { settings: SETTINGS, storeFolder: bench.scratch });
  const rows = [];
  for (const [name, text] of Object.entries(MODELS)) {
    const [first, second] = [await start(), await start()];
    try {
      const fresh = await opening(first, name, text);
      const again = [];
      for (let round = 0; round < REOPENINGS; round++) again.push(await opening(first, name, text));
      const elsewhere = await opening(second, name, text);
      for (const { value } of [...again, elsewhere]) assert.equal(value, fresh.value);
      const value = median(again.map(({ ms }) => ms));
      rows.push([name, fresh.ms, value, elsewhere.ms]);
      bench.target({
        name: `Reopening the ${name} to its result, median of ${REOPENINGS}`,
        value,
        unit: 'ms',
        atMost: 300,
      });
      if (name !== 'factory') continue;
      const edited = median(await schemeEdits(first));
      bench.target({
        name: "Edit of a scheme to the factory's E, median of 9",
        value: edited,
        unit: 'ms',
        atMost: 200,
      });
    } finally {
      await Promise.all([first.stop(), second.stop()]);
    }
  }
  printTable(['To a result, ms', 'First opened', 'Reopened', 'In another window'], rows);
}
