import { currentSlot, nextSlot, observationSlot, type Slot } from '../../model/slot.ts';
import { LIMITS } from '../../support/limits.ts';
import { suggestion } from '../../support/names.ts';
import { quote } from '../../support/words.ts';
import { type Axis, indexNames } from '../reading/axis.ts';
import { refuse, refuseSize } from '../reading/findings.ts';
import type { Scanner, Token } from '../reading/scanner.ts';

export interface Declarations {
  /** The word that opens the file. */
  readonly keyword: Token;
  readonly current: readonly Axis[];
  readonly next: readonly Axis[];
  /** Null in an MDP, which has no observations block. */
  readonly observations: readonly Axis[] | null;
  /** By the name that trees use, in which next values and observations are primed. */
  readonly axes: ReadonlyMap<string, Axis>;
}

export function takeName(scanner: Scanner, expected: string): Token {
  const word = scanner.word(expected);
  if (/^[\p{L}\p{M}\p{N}_.'-]+$/u.test(word.text)) return word;
  const cause = /[\u2018\u2019\u2032\u02b9\u00b4`]/.test(word.text)
    ? `has a typographic prime: write "'"`
    : 'cannot be a name, which is made of letters, digits, "_", "." and "-"';
  return refuse('name', `${quote(word.text)} ${cause}.`, word);
}

export function readDeclarations(scanner: Scanner): Declarations {
  const blocks = new Map<string, Axis[]>();
  const axes = new Map<string, Axis>();
  const opening = scanner.peek();
  let valueCount = 0;
  const declare = (axis: Axis): Axis => {
    if (axes.has(axis.name)) refuse('duplicate', `${quote(axis.name)} is declared twice.`, axis.span);
    axes.set(axis.name, axis);
    return axis;
  };
  while (scanner.accept('(')) {
    const keyword = scanner.word('"variables" or "observations"');
    if (keyword.text !== 'variables' && keyword.text !== 'observations') {
      const hint = suggestion(keyword.text, ['variables', 'observations']);
      refuse('syntax', `Expected "variables" or "observations", but found ${quote(keyword.text)}.${hint}`, keyword);
    }
    if (blocks.has(keyword.text)) refuse('duplicate', `There is already a block of ${keyword.text}.`, keyword);
    const block: Axis[] = [];
    blocks.set(keyword.text, block);
    while (scanner.accept('(')) {
      const isState = keyword.text === 'variables';
      const axis = readVariable(scanner, (isState ? currentSlot : observationSlot)(block.length));
      block.push(declare(isState ? axis : primed(axis, axis.slot)));
      refuseSize('variables', axes.size, LIMITS.variables, axis.span);
      refuseSize('values', (valueCount += axis.values.length), LIMITS.allValues, axis.span);
    }
    scanner.expect(')');
  }
  const current = blocks.get('variables') ?? scanner.unexpected('"(variables"');
  if (current.length === 0) refuse('empty-list', 'A model needs at least one variable.', scanner.previous);
  const next = current.map((axis, variable) => declare(primed(axis, nextSlot(variable))));
  return { keyword: opening, current, next, observations: blocks.get('observations') ?? null, axes };
}

function primed(axis: Axis, slot: Slot): Axis {
  return { ...axis, name: `${axis.name}'`, slot };
}

function readVariable(scanner: Scanner, slot: Slot): Axis {
  const name = takeName(scanner, 'the name of a variable');
  const words: Token[] = [];
  while (scanner.token.isWord) words.push(takeName(scanner, 'a value'));
  scanner.expect(')');
  if (words.length === 0) refuse('empty-list', `${name.text} needs at least one value.`, name);
  refuseSize(`values of ${name.text}`, words.length, LIMITS.values, name);
  const indices = indexNames(words, name.text);
  return { name: name.text, slot, values: [...indices.keys()], indices, span: name };
}
