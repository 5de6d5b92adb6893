// The table's options as flags.

import { type Command as Subcommand, InvalidArgumentError, Option as Flag } from 'commander';
import type { MonitorOptions } from '../agent/monitor.ts';
import { ALL_OPTIONS } from '../options/given.ts';
import { monitorIn, unusedByMonitor } from '../options/monitor.ts';
import { readFlag } from '../options/rules.ts';
import type { Command } from '../options/table.ts';
import type { Options } from '../options/types.ts';
import { UsageError } from '../support/errors.ts';

/** The flags of all commands, with the names and the values of the library's options. */
export type Flags = Options;

/** Adds a command's flags to it. The result fills in as the arguments are parsed. */
export function addFlags(subcommand: Subcommand): Flags {
  const flags: Record<string, unknown> = {};
  for (const [name, { rule, commands, flag: words, conflicts = [], forExperts }] of ALL_OPTIONS) {
    if (words === undefined || !commands.includes(subcommand.name() as Command)) continue;
    const flag = new Flag(...words).conflicts([...conflicts]);
    if (forExperts) flag.helpGroup('Options for experts:');
    if (flag.isBoolean()) subcommand.on(`option:${flag.name()}`, () => (flags[name] = true));
    else {
      flag.argParser((text) => {
        flags[name] = readFlag(rule, text, flags[name]);
        if (flags[name] === undefined) throw new InvalidArgumentError(`It must be ${(rule.flag ?? rule).expects}.`);
        return text;
      });
    }
    subcommand.addOption(flag);
  }
  return flags;
}

/** Refuses a flag that the monitor has no use for. */
export function monitorFrom(flags: Flags): MonitorOptions {
  const monitor = monitorIn(flags);
  const [unused] = unusedByMonitor(flags);
  if (unused !== undefined) throw new UsageError(`The ${monitor.kind} monitor uses no --${unused}.`);
  return monitor;
}
