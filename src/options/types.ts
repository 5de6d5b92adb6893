// The types that follow from the table.

import type { Rule } from './rules.ts';
import type { Command, Option, OPTIONS } from './table.ts';

type Table = typeof OPTIONS;
type ValueOf<Holder> = Holder extends { rule: Rule<infer Value> } ? Value : never;

export type OptionName = keyof Table;

/** The options of a command that go to one of the receivers. */
export type Options<For extends Command = Command, To extends Option['to'] = Option['to']> = {
  -readonly [
    Name in OptionName as Table[Name] extends { to: To }
      ? For extends Table[Name]['commands'][number]
        ? Name
        : never
      : never
  ]?: ValueOf<Table[Name]>;
};

/** What a command passes on to the library, and what the library's call of that name takes. */
export type CallOptions<For extends Command = Command> = Options<For, 'reader' | 'analysis' | 'run'>;

/** Changes to a model as it is read. */
export interface ModelOverrides extends Options<Command, 'reader'> {}
export interface SolveOptions extends CallOptions<'solve'> {}
export interface AnalyzeOptions extends CallOptions<'analyze'> {}
export interface SimulateOptions extends CallOptions<'simulate'> {}
export interface SweepOptions extends CallOptions<'sweep'> {}

/** The options that reach the analysis as they were given, under its names for them. */
export type AnalysisFields = {
  readonly [
    Name in OptionName as Table[Name] extends { to: 'analysis' }
      ? Table[Name] extends { field: infer Field extends string }
        ? Field
        : Name
      : never
  ]?: ValueOf<Table[Name]>;
};

type SettingName<Name extends OptionName> = Table[Name] extends { setting: infer Setting }
  ? Setting extends { name: infer Own extends string }
    ? Own
    : Name
  : never;

/** The `fpomdp` section of an editor's configuration. */
export type Settings = {
  readonly [Name in OptionName as SettingName<Name>]: Table[Name] extends { setting: { default: infer Default } }
    ? ValueOf<Table[Name]> | Default
    : never;
};
