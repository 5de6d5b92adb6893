// The options that are also settings of the editor.

import { ALL_OPTIONS, wrongValueText } from './given.ts';
import type { Options, Settings } from './types.ts';

const SETTINGS = ALL_OPTIONS.flatMap(([option, { rule, setting }]) =>
  setting === undefined ? [] : [{ option, rule, ...setting, name: (setting.name ?? option) as keyof Settings }],
);

export const DEFAULT_SETTINGS = Object.fromEntries(SETTINGS.map((each) => [each.name, each.default])) as Settings;

/** From the `fpomdp` section of an editor's configuration. A wrong value is reported, and its default used. */
export function settingsFrom(section: unknown, complain: (message: string) => void): Settings {
  const settings: Record<string, unknown> = {};
  for (const { name, rule } of SETTINGS) {
    const value = (section as Record<string, unknown> | null | undefined)?.[name] ?? null;
    if (value === null) continue;
    if (rule.accepts(value)) settings[name] = value;
    else {
      complain(
        `The setting fpomdp.${name} must be ${rule.expects}, not ${wrongValueText(value)}. Its default is used.`,
      );
    }
  }
  return { ...DEFAULT_SETTINGS, ...settings };
}

/** The options that the settings stand for. */
export function optionsIn(settings: Settings): Options {
  const changed = SETTINGS.filter((each) => settings[each.name] !== each.default);
  return Object.fromEntries(changed.map(({ option, name }) => [option, settings[name]]));
}

/** The value of `contributes.configuration.properties` in package.json. */
export function settingSchemas(): Record<string, object> {
  return Object.fromEntries(
    SETTINGS.map(({ name, rule: { schema }, default: byDefault, description }, at) => [
      `fpomdp.${name}`,
      {
        order: at + 1,
        ...schema,
        ...(byDefault === null && { type: [schema!.type, 'null'] }),
        default: byDefault,
        markdownDescription: description,
      },
    ]),
  );
}
