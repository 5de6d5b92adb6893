import { jointSize, type StateVariable } from '../../model/model.ts';
import { currentSlot, nextSlot, observationSlot, type Slot } from '../../model/slot.ts';
import type { Span } from '../../support/finding.ts';
import { LIMITS } from '../../support/limits.ts';
import { suggestion } from '../../support/names.ts';
import { listed, quote } from '../../support/words.ts';
import { actionSlot, type DeclaredAxis, indexNames } from '../reading/axis.ts';
import { type Findings, refuse, refuseSize } from '../reading/findings.ts';
import { isWholeNumber } from '../reading/numbers.ts';
import { excuseForeign } from './foreign.ts';
import { attribute, checkAttributes, childrenOf, type Element, onlyWord, tagOf, wordsOf } from './xml.ts';

export interface Variables {
  readonly current: DeclaredAxis[];
  readonly next: DeclaredAxis[];
  readonly visible: boolean[];
  readonly observations: DeclaredAxis[];
  readonly actions: DeclaredAxis[];
  readonly rewards: Map<string, Span>;
  readonly axes: Map<string, DeclaredAxis>;
}

export function readVariables(section: Element, text: string, findings: Findings): Variables {
  const all: Variables = {
    current: [],
    next: [],
    visible: [],
    observations: [],
    actions: [],
    rewards: new Map(),
    axes: new Map(),
  };
  let valueCount = 0;
  for (const element of childrenOf(section, ['StateVar', 'ObsVar', 'ActionVar', 'RewardVar'], findings)) {
    valueCount += findings.attempt(() => declare(element, all, text, findings)) ?? 0;
    refuseSize('variables', all.axes.size - all.next.length, LIMITS.variables, tagOf(element));
    refuseSize('values', valueCount, LIMITS.allValues, tagOf(element));
  }
  if (findings.errorCount > 0) return all;
  if (all.current.length === 0) refuse('empty-list', 'A model needs at least one <StateVar>.', tagOf(section));
  if (all.actions.length === 0) refuse('empty-list', 'A model needs at least one <ActionVar>.', tagOf(section));
  const actionCount = jointSize(all.actions);
  refuseSize('actions', actionCount, LIMITS.actions, all.actions[0].span);
  refuseSize(
    'tables (actions times variables)',
    actionCount * (all.current.length + all.observations.length),
    LIMITS.tables,
    tagOf(section),
  );
  return all;
}

/** Gives the number of values. */
function declare(element: Element, all: Variables, text: string, findings: Findings): number {
  const kind = element.name;
  checkAttributes(element, kind === 'StateVar' ? ['vnamePrev', 'vnameCurr', 'fullyObs'] : ['vname'], findings);
  if (kind === 'RewardVar') {
    childrenOf(element, [], findings, excuseForeign);
    all.rewards.set(attribute(element, 'vname').replace(/\s+/g, ' '), spanOfAttribute(element, 'vname', text));
    return 0;
  }
  const domain = readDomain(element, findings);
  const add = (list: DeclaredAxis[], key: string, slotOf: (variable: number) => Slot): void => {
    const name = attribute(element, key);
    const span = spanOfAttribute(element, key, text);
    if (/\s/.test(name))
      refuse('name', `${quote(name)} cannot be a name, since lists of parents are split at spaces.`, span);
    if (all.axes.has(name)) refuse('duplicate', `${quote(name)} is declared twice.`, span);
    const axis = { ...domain, name, slot: slotOf(list.length), span };
    list.push(axis);
    all.axes.set(name, axis);
  };
  if (kind === 'ObsVar') add(all.observations, 'vname', observationSlot);
  else if (kind === 'ActionVar') add(all.actions, 'vname', actionSlot);
  else {
    add(all.current, 'vnamePrev', currentSlot);
    add(all.next, 'vnameCurr', nextSlot);
    all.visible.push(isFullyObserved(element, findings));
  }
  return domain.values.length;
}

function spanOfAttribute(element: Element, key: string, text: string): Span {
  const tag = text.slice(element.start, text.indexOf('>', element.start));
  const range = new RegExp(`\\s${key}\\s*=\\s*["']([^"']*)`, 'd').exec(tag)?.indices?.[1];
  return range ? { start: element.start + range[0], end: element.start + range[1] } : tagOf(element);
}

function readDomain(element: Element, findings: Findings): Pick<DeclaredAxis, 'values' | 'indices' | 'spans'> {
  const [list, extra] = childrenOf(element, ['ValueEnum', 'NumValues'], findings, excuseForeign);
  if (list === undefined || extra !== undefined) {
    refuse('missing-element', `<${element.name}> needs one <ValueEnum> or one <NumValues>.`, tagOf(extra ?? element));
  }
  let words = wordsOf(list);
  if (list.name === 'ValueEnum' && words.length === 1 && isWholeNumber(words[0].text) && Number(words[0].text) > 1) {
    const [{ text }] = words;
    const message = `This is one value, whose name is ${quote(text)}. For ${text} values, write <NumValues>${text}</NumValues>.`;
    findings.warn('count-as-value', message, words[0]);
  }
  if (list.name === 'NumValues') {
    if (words.length > 1)
      refuse('syntax', '<NumValues> must hold one whole number. To list the values, write <ValueEnum>.', words[1]);
    const count = onlyWord(list, 'one whole number');
    if (!isWholeNumber(count.text)) refuse('number', `${quote(count.text)} is not a whole number.`, count);
    refuseSize('values', Number(count.text), LIMITS.values, count);
    const prefix = element.name[0].toLowerCase();
    words = Array.from({ length: Number(count.text) }, (_, value) => ({ ...count, text: `${prefix}${value}` }));
  }
  refuseSize('values', words.length, LIMITS.values, tagOf(list));
  if (words.length === 0) refuse('empty-list', 'A variable needs at least one value.', tagOf(list));
  const wildcard = words.find(({ text }) => text === '*' || text === '-');
  if (wildcard)
    refuse('name', `${quote(wildcard.text)} cannot be a value, since it is a wildcard in instances.`, wildcard);
  const punctuated = words.find(({ text }) => /[,;]$/.test(text) || (words.length === 1 && /[,;]/.test(text)));
  if (punctuated)
    refuse('name', `${quote(punctuated.text)} has a comma or semicolon: separate values by spaces.`, punctuated);
  const indices = indexNames(words, `<${list.name}>`);
  return { values: [...indices.keys()], indices, spans: words };
}

function isFullyObserved(element: Element, findings: Findings): boolean {
  const written = element.attributes.fullyObs ?? 'false';
  if (written === 'true' || /^\s*(?:false|0)\s*$/i.test(written)) return written === 'true';
  if (!/^\s*(?:true|1)\s*$/i.test(written))
    refuse('syntax', `fullyObs must be "true" or "false", not ${quote(written)}.`, tagOf(element));
  findings.warn(
    'fully-observed',
    `fullyObs=${quote(written)} is read as true. SARSOP takes only "true" for that, and would hide this variable.`,
    tagOf(element),
  );
  return true;
}

export function axisNamed({ axes }: Variables, name: string, span: Span): DeclaredAxis {
  const axis = axes.get(name);
  if (axis !== undefined) return axis;
  const hint = suggestion(name, ['null', ...axes.keys()]) || ` The file declares ${listed([...axes.keys()])}.`;
  return refuse('unknown-name', `There is no variable ${quote(name)}.${hint}`, span);
}

/** Each is named by what its two names share, such as `rock` for `rock_0` and `rock_1`, unless names would clash. */
export function stateVariables({ current, next, visible, observations }: Variables): StateVariable[] {
  const stems = current.map(({ name }, variable) => stemOf(name, next[variable].name));
  const isDistinct =
    new Set([...stems, ...observations.map(({ name }) => name)]).size === stems.length + observations.length;
  return current.map(({ name, values }, variable) => ({
    name: isDistinct ? stems[variable] : name,
    values,
    visible: visible[variable],
  }));
}

function stemOf(before: string, after: string): string {
  const withoutMark = (name: string): string => name.replace(/[_.-][^_.-]{1,8}$|\d$/u, '');
  return (withoutMark(before) === withoutMark(after) && withoutMark(before)) || before;
}

/** The joint values of the action variables, the last fastest. */
export function jointActions({ actions }: Variables): { name: string; span: Span }[] {
  const [first, ...others] = actions;
  return others.reduce(
    (joint, { values }) =>
      joint.flatMap(({ name, span }) => values.map((value) => ({ name: `${name} ${value}`, span }))),
    first.values.map((name, value) => ({ name, span: first.spans[value] })),
  );
}
