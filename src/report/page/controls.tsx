// The small parts that several views share.
import type { ComponentChildren, RefObject, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Place } from '../messages.ts';
import type { Subject } from '../views/subjects.ts';
import { type Host, usePick } from './context.ts';

const COLOURS = 8;
const LEAST_SCALE = 0.7;

export interface Option {
  readonly key: string;
  readonly label: string;
  readonly group?: string;
}

interface SelectProps {
  readonly label: string;
  readonly options: readonly Option[];
  readonly value: Option;
  readonly onChange: (key: string) => void;
}

export function Select({ label, options, value, onChange }: SelectProps): VNode {
  const listed = (group: string | undefined): VNode[] =>
    options.filter((option) => option.group === group).map(({ key, label }) => <option value={key}>{label}</option>);
  return (
    <label class="control">
      <span>{label}</span>
      <select aria-label={label} value={value.key} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
        {[...new Set(options.map(({ group }) => group))].map((group) =>
          group === undefined ? listed(group) : <optgroup label={group}>{listed(group)}</optgroup>,
        )}
      </select>
    </label>
  );
}

export function Checkbox(props: { label: string; checked: boolean; onChange: (checked: boolean) => void }): VNode {
  return (
    <label class="control">
      <input
        type="checkbox"
        checked={props.checked}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      {props.label}
    </label>
  );
}

/** The scheme that the views are about, and the control that chooses it. */
export function useSubject(subjects: readonly Subject[]): [Subject | undefined, VNode | null] {
  const [subject, setSubject] = usePick('subject', subjects);
  if (subjects.length === 0) return [undefined, null];
  return [subject, <Select label="Scheme" options={subjects} value={subject} onChange={setSubject} />];
}

export function SourceLink({ host, children, ...place }: Place & { host: Host; children: ComponentChildren }): VNode {
  return (
    <button class="link" title="Show in the source" onClick={() => host.reveal(place)}>
      {children}
    </button>
  );
}

/** A text in which a line breaks between marginals rather than within one. */
export function Marginals({ text }: { text: string }): VNode {
  return (
    <>
      {text.split(/(\{[^{}]*\}[,.]?)/).map((part, at) => (at % 2 === 0 ? part : <span class="marginal">{part}</span>))}
    </>
  );
}

/** The size of a drawing that shrinks a little to fit, and then scrolls. */
export function shrinkable(width: number, height: number): object {
  return {
    viewBox: `0 0 ${width} ${height}`,
    width,
    style: { maxWidth: '100%', minWidth: `${LEAST_SCALE * width}px` },
  };
}

/** What makes a shape in a drawing a button, for the pointer and the keyboard. */
export function pressable(label: string, press: () => void): object {
  return {
    role: 'button',
    tabindex: 0,
    'aria-label': label,
    onClick: press,
    onKeyDown: onEnterOrSpace(press),
  };
}

export function onEnterOrSpace(press: () => void): (event: KeyboardEvent) => void {
  return (event) => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    press();
  };
}

/** A colour for each of these actions: its usual one, unless another has it and one is free. Others are grey. */
export function actionColours(actions: Iterable<number>): (action: number) => string {
  const colours = new Map<number, number>();
  for (const action of [...new Set(actions)].sort((a, b) => a - b)) {
    const taken = new Set(colours.values());
    const choices = Array.from({ length: COLOURS }, (_, step) => (action + step) % COLOURS);
    colours.set(action, choices.find((colour) => !taken.has(colour)) ?? choices[0]);
  }
  return (action) => (colours.has(action) ? `var(--colour-${colours.get(action)})` : 'var(--muted)');
}

export function Swatch({ colour }: { colour: string }): VNode {
  return <span class="swatch" style={{ background: colour }} />;
}

/** The width of an element, which is 0 until it has been laid out. */
export function useWidth<Kind extends HTMLElement>(): [RefObject<Kind | null>, number] {
  const element = useRef<Kind>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)));
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);
  return [element, width];
}

const ruler = document.createElement('canvas').getContext('2d')!;

const UNSET_FONT = ruler.font;

/** In pixels, in the font of drawings and of the vector table. */
export function textWidth(text: string): number {
  if (ruler.font === UNSET_FONT) ruler.font = `12px ${getComputedStyle(document.body).fontFamily}`;
  return Math.ceil(ruler.measureText(text).width);
}

/** The head of every `arc` on the page. */
export function Arrowhead(): VNode {
  return (
    <svg width={0} height={0} class="definitions" aria-hidden>
      <marker
        id="arrowhead"
        viewBox="0 0 8 8"
        refX={8}
        refY={4}
        markerWidth={7}
        markerHeight={7}
        markerUnits="userSpaceOnUse"
        orient="auto"
      >
        <path d="M0,0.5L8,4L0,7.5z" />
      </marker>
    </svg>
  );
}
