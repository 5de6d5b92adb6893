// Where the user sets a belief to start from.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Model } from '../../../model/model.ts';
import { numberText } from '../../../present/numbers.ts';
import { counted } from '../../../support/words.ts';
import { canJoin, cellTexts, fits, joined, type SetTable, tableFor, withProbability } from '../../views/set-belief.ts';
import { useChoice } from '../context.ts';
import { type Option, Select } from '../controls.tsx';

/** Of a larger table, only the likeliest cells and those that were entered have a row. */
const CELLS_SHOWN = { all: 8, likeliest: 3 };
const NONE: Option = { key: '', label: '…' };

interface SetBelief {
  readonly tables: readonly SetTable[];
  readonly stagesToGo?: number;
}

/** What the user has set, as far as it fits the model. It begins with the first hidden variable as the model has it. */
export function useSetBelief(model: Model, isWanted: boolean): [SetBelief | null, (belief: SetBelief) => void] {
  const [chosen, choose] = useChoice<SetBelief>('set belief');
  const belief = useMemo((): SetBelief | null => {
    if (!isWanted) return null;
    const first = model.states.find(({ visible }) => !visible) ?? model.states.at(0);
    const tables =
      chosen?.tables.filter((table) => fits(model, table)) ?? (first ? [tableFor(model, [], first.name)] : []);
    if (model.horizon === null) return { tables };
    return { tables, stagesToGo: Math.min(chosen?.stagesToGo ?? Infinity, model.horizon) };
  }, [model, chosen, isWanted]);
  return [belief, choose];
}

/** A list from which one item is taken at a time. */
function Menu({
  label,
  options,
  onPick,
}: {
  label: string;
  options: Option[];
  onPick(key: string): void;
}): VNode | null {
  if (options.length === 0) return null;
  return (
    <Select label={label} options={[NONE, ...options]} value={NONE} onChange={(key) => key !== '' && onPick(key)} />
  );
}

interface NumberProps {
  readonly type: 'number' | 'range';
  readonly label: string;
  readonly value: number;
  readonly limits: { readonly min: number; readonly max: number; readonly step: number | 'any' };
  readonly onChange: (value: number) => void;
}

function NumberInput({ type, label, value, limits, onChange }: NumberProps): VNode {
  const shown = numberText(value, 4);
  const change = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    const typed = input.valueAsNumber;
    // What is no number, or changes nothing, must not stay in the box.
    input.value = shown;
    if (!Number.isNaN(typed)) onChange(Math.min(limits.max, Math.max(limits.min, typed)));
  };
  return <input type={type} aria-label={label} {...limits} value={shown} onChange={change} />;
}

function Cells({ model, table, onChange }: { model: Model; table: SetTable; onChange(table: SetTable): void }): VNode {
  const { probabilities, entered } = table;
  const texts = cellTexts(model, table);
  const cells = [...probabilities.keys()];
  const likeliest = cells.toSorted((a, b) => probabilities[b] - probabilities[a]).slice(0, CELLS_SHOWN.likeliest);
  const isShown = (cell: number): boolean =>
    cells.length <= CELLS_SHOWN.all || entered.includes(cell) || (likeliest.includes(cell) && probabilities[cell] > 0);
  const others = cells.filter((cell) => !isShown(cell));
  const rest = others.reduce((sum, cell) => sum + probabilities[cell], 0);
  return (
    <>
      {cells.filter(isShown).map((cell) => {
        const input = {
          value: probabilities[cell],
          onChange: (probability: number) => onChange(withProbability(table, cell, probability)),
        };
        return (
          <div class="belief-cell" key={cell}>
            <span>{texts[cell]}</span>
            <NumberInput
              type="range"
              label={`Slider for ${texts[cell]}`}
              limits={{ min: 0, max: 1, step: 0.01 }}
              {...input}
            />
            <NumberInput
              type="number"
              label={`Probability of ${texts[cell]}`}
              limits={{ min: 0, max: 1, step: 'any' }}
              {...input}
            />
          </div>
        );
      })}
      <Menu
        label={`${counted(others.length, 'other value')}, with ${numberText(rest, 4)} in all`}
        options={others.map((cell) => ({ key: `${cell}`, label: texts[cell] }))}
        onPick={(key) => onChange(withProbability(table, Number(key), probabilities[Number(key)]))}
      />
    </>
  );
}

export function BeliefForm(props: { model: Model; belief: SetBelief; onChange(belief: SetBelief): void }): VNode {
  const { model, belief, onChange } = props;
  const { tables, stagesToGo } = belief;
  const setTables = (changed: readonly SetTable[]): void => onChange({ ...belief, tables: changed });
  const unset = model.states.filter(({ name }) => !tables.some(({ names }) => names.includes(name)));
  const optionsOf = (variables: typeof unset): Option[] => variables.map(({ name }) => ({ key: name, label: name }));
  return (
    <div class="card belief-form" role="group" aria-label="The belief that you set">
      {tables.map((table, at) => (
        <section key={table.names[0]}>
          <div class="controls">
            <strong>{table.names.join(', ')}</strong>
            <Menu
              label="Together with"
              options={optionsOf(unset.filter((variable) => canJoin(table, variable)))}
              onPick={(name) => setTables(tables.with(at, joined(table, tableFor(model, tables, name))))}
            />
            <button
              class="link"
              aria-label={`Unset ${table.names.join(', ')}`}
              onClick={() => setTables(tables.toSpliced(at, 1))}
            >
              Unset
            </button>
          </div>
          <Cells model={model} table={table} onChange={(changed) => setTables(tables.with(at, changed))} />
        </section>
      ))}
      <div class="controls">
        <Menu
          label="Set a variable"
          options={optionsOf(unset)}
          onPick={(name) => setTables([...tables, tableFor(model, tables, name)])}
        />
        {stagesToGo !== undefined && (
          <label class="control">
            <span>Stages to go</span>
            <NumberInput
              type="number"
              label="Stages to go"
              value={stagesToGo}
              limits={{ min: 1, max: model.horizon!, step: 1 }}
              onChange={(stages) => onChange({ ...belief, stagesToGo: Math.round(stages) })}
            />
          </label>
        )}
      </div>
      {unset.length > 0 && (
        <p class="muted caption">
          A variable that you do not set starts as the model says, given those that you do set.
        </p>
      )}
    </div>
  );
}
