import { canProject } from '../../src/analysis/question.ts';
import type { VectorBound } from '../../src/bounds/vector-bound.ts';
import type { Model } from '../../src/model/model.ts';
import { type AlphaVector, mapVectors, type Stage, vectorCount } from '../../src/model/value-function.ts';
import { setText } from '../../src/present/conditions.ts';
import { stepBoundName } from '../../src/present/judgement.ts';
import { boundText } from '../../src/present/numbers.ts';
import { approximationBriefly } from '../../src/present/schemes.ts';
import { blocksText, stageText } from '../../src/present/solution.ts';
import { ONE_DECISION_ONLY } from '../../src/present/terms.ts';
import { byImportance, type Usage, USAGE_COLUMNS, usageOf } from '../../src/present/usage.ts';
import { vectorText } from '../../src/present/vector.ts';
import { counted, countText } from '../../src/support/words.ts';
import type { Results } from '../models/record.ts';
import { bold, line, type Markdown, paragraphs, table, text } from './markdown.ts';

const STAGES_LISTED = 3;
/** A list is shown whole up to the first length, and is otherwise cut to the second. */
const [VECTORS_IN_FULL, VECTORS_LISTED] = [9, 6];
const SWITCHES_LISTED = 3;
const MARGINALS_LISTED = 2;
const FORMULA_LENGTH = 90;

interface Listed {
  readonly set: number;
  readonly index: number;
  /** Under the search's scheme. */
  readonly judged: VectorBound | undefined;
  readonly usage: Usage | undefined;
}

function switchText({ index, judged }: Listed): string {
  if (!judged?.switchSet) return 'not analysed';
  const others = judged.switchSet.filter((other) => other !== index).map((other) => `#${other}`);
  if (others.length > SWITCHES_LISTED) return `itself and ${countText(others.length)} others`;
  return others.length === 0 ? 'itself only' : `itself, ${others.join(', ')}`;
}

/** What the tables of one hover share. */
interface Layout {
  readonly model: Model;
  readonly isFamily: boolean;
  /** The heading over the vectors' bounds, or null where there are no schemes. */
  readonly bound: string | null;
  readonly rows: number;
}

function vectorTable({ model, isFamily, bound }: Layout, stage: Stage, listed: readonly Listed[]): Markdown {
  const vectorOf = ({ set, index }: Listed): AlphaVector => stage.sets[set].vectors[index];
  const hasSchemes = bound !== null;
  return table(listed, {
    Vector: ({ index }) => `#${index}`,
    Action: isFamily && ((row) => model.actions[vectorOf(row).action].name),
    When: stage.sets.length > 1 && (({ set }) => setText(model, stage, set)),
    [model.objective === 'cost' ? 'Minus the cost' : 'Value']: (row: Listed) =>
      vectorText(model, stage.sets[row.set], vectorOf(row), FORMULA_LENGTH),
    Scheme: hasSchemes && (({ judged }) => approximationBriefly(model, judged!.approximation, MARGINALS_LISTED)),
    'Switch set': hasSchemes && switchText,
    [bound ?? '']: hasSchemes && (({ judged }: Listed) => boundText(judged!.bound, 4)),
    Visits: listed[0].usage !== undefined && (({ usage }) => USAGE_COLUMNS.Visits(usage!)),
    'Lost here': listed.some(({ usage }) => usage?.lossShare) && (({ usage }) => USAGE_COLUMNS['Lost here'](usage!)),
  });
}

function stageSection(layout: Layout, stage: Stage, all: readonly Listed[]): Markdown {
  const { model, bound, rows } = layout;
  const listed = all
    .toSorted((a, b) => byImportance(a.usage, b.usage) || (b.judged?.bound ?? 0) - (a.judged?.bound ?? 0))
    .slice(0, rows);
  const counts = `${countText(all.length)} of ${counted(vectorCount(stage), 'vector')}, ${blocksText(model, stage)}`;
  const byBound = listed[0].judged?.bound ? `, none with a larger ${bound!.toLowerCase()}` : '';
  const order = listed[0].usage ? ", which matter no more from the model's start" : byBound;
  return paragraphs(
    line(bold(stage.stagesToGo === null ? 'At every stage' : stageText(stage)), text(`· ${counts}`)),
    vectorTable(layout, stage, listed),
    all.length > rows && text(`And ${countText(all.length - rows)} more${order}.`),
  );
}

/** The α-vectors of an action, or of a family of them, from the first decision down. */
export function actionHover({ problem, analysis }: Results, actions: readonly number[]): Markdown {
  const { valueFunction, complete } = analysis.solution!;
  const found = canProject(problem) ? analysis.found : null;
  const wanted = new Set(actions);
  const stages = mapVectors(valueFunction, ({ action }, stage, set, index) =>
    wanted.has(action)
      ? [{ set, index, judged: found?.vectors[stage][set][index], usage: usageOf(found)?.[stage][set][index] }]
      : [],
  )
    .map((sets, stage) => ({ stage: valueFunction.stages[stage], listed: sets.flat(2) }))
    .filter(({ listed }) => listed.length > 0)
    .reverse();
  if (stages.length === 0) {
    const isProved = complete && valueFunction.origin === 'exact';
    return text(
      isProved
        ? 'No α-vector: an optimal agent never needs this action.'
        : 'No α-vector found so far takes this action.',
    );
  }
  const lostAt = ({ listed }: (typeof stages)[number]): number =>
    listed.reduce((sum, { usage }) => sum + Math.abs(usage?.lossShare ?? 0), 0);
  const costliest = stages.toSorted((a, b) => lostAt(b) - lostAt(a)).slice(0, STAGES_LISTED);
  const [shown, rest] = [true, false].map((isShown) => stages.filter((one) => costliest.includes(one) === isShown));
  const others = shown.at(-1) === stages[shown.length - 1] ? 'later stage' : 'other stage';
  const countIn = (some: typeof stages): number => some.reduce((count, { listed }) => count + listed.length, 0);
  const rows = countIn(shown) <= VECTORS_IN_FULL ? VECTORS_IN_FULL : Math.floor(VECTORS_LISTED / shown.length);
  const layout = {
    model: problem.model,
    isFamily: actions.length > 1,
    bound: found && stepBoundName(valueFunction),
    rows,
  };
  return paragraphs(
    ...shown.map(({ stage, listed }) => stageSection(layout, stage, listed)),
    rest.length > 0 && text(`And ${counted(countIn(rest), 'vector')} at ${counted(rest.length, others)}.`),
    found !== null && valueFunction.origin === 'factored' && text(ONE_DECISION_ONLY),
  );
}
