import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Marginal } from '../../model/approximation.ts';
import type { Model } from '../../model/model.ts';
import type { SolvedModel } from '../../agent/epoch.ts';
import type { Place } from '../messages.ts';
import type { Report } from '../report.ts';
import type { Subject } from '../views/subjects.ts';

/** What the page can ask of its surroundings. */
export interface Host {
  reveal(place: Place): void;
  /** Whether `declare` writes into the model. Otherwise it shows the declaration, to be copied. */
  readonly canInsert: boolean;
  declare(marginals: readonly Marginal[]): void;
  /** Null outside an editor. */
  readonly commands: { analyze(): void; export(): void } | null;
}

/** What every view gets. */
export interface Scene {
  readonly host: Host;
  readonly report: Report;
  readonly model: Model;
  /** Null until there is a value function. */
  readonly solved: SolvedModel | null;
  readonly subjects: readonly Subject[];
}

export type SolvedScene = Scene & { readonly solved: SolvedModel };

/** What the user has chosen, by name. It outlives views and edits, so whoever reads a choice checks that it still fits. */
export type Choices = Readonly<Record<string, unknown>>;

export const ChoicesContext = createContext<[Choices, (changes: Choices) => void]>([{}, () => {}]);

export function useChoice<Value>(name: string): [Value | undefined, (value: Value | undefined) => void] {
  const [choices, choose] = useContext(ChoicesContext);
  return [choices[name] as Value | undefined, (value) => choose({ [name]: value })];
}

/** The chosen item if it is still there, or else `fallback`. */
export function usePick<Item extends { readonly key: string }>(
  name: string,
  items: readonly Item[],
  fallback: Item = items[0],
): [Item, (key: string) => void] {
  const [key, setKey] = useChoice<string>(name);
  return [items.find((item) => item.key === key) ?? fallback, setKey];
}
