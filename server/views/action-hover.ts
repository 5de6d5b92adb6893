import type { SolvedModel } from '../../src/agent/epoch.ts';
import { canProject } from '../../src/analysis/question.ts';
import { vectorCount } from '../../src/model/value-function.ts';
import { setText } from '../../src/present/conditions.ts';
import { stepBoundName } from '../../src/present/judgement.ts';
import { runsOf, sentences } from '../../src/present/lists.ts';
import { boundText } from '../../src/present/numbers.ts';
import { approximationTersely } from '../../src/present/schemes.ts';
import { columnsText, stageText } from '../../src/present/solution.ts';
import { byImportance, USAGE_COLUMNS } from '../../src/present/usage.ts';
import {
  formulaKey,
  stepBoundKey,
  switchSetText,
  vectorMeaning,
  type VectorRow,
  vectorRows,
  vectorText,
  vectorTitle,
} from '../../src/present/vectors.ts';
import { counted, countText } from '../../src/support/words.ts';
import type { Results } from '../models/record.ts';
import { bold, line, type Markdown, paragraphs, table, text } from './markdown.ts';

const STAGES_LISTED = 3;
/** A list is shown whole up to the first length, and is otherwise cut to the second. */
const [VECTORS_IN_FULL, VECTORS_LISTED] = [9, 6];
const FORMULA_LENGTH = 90;

type Columns = Record<string, ((row: VectorRow) => string) | false>;

/** What the search's schemes do to a vector. */
function schemeColumns(solved: SolvedModel): Record<string, (row: VectorRow) => string> {
  return {
    Scheme: ({ judged }) => approximationTersely(solved.model, judged!.approximation),
    'Switch set': switchSetText,
    [stepBoundName(solved.valueFunction)]: ({ judged }) => boundText(judged!.bound, 4),
  };
}

/** A hover is narrow, so what all the rows share is said once, below them. */
function vectorTable(solved: SolvedModel, rows: readonly VectorRow[], isFamily: boolean): Markdown {
  const { model, valueFunction } = solved;
  const stage = valueFunction.stages[rows[0].stage];
  const judged = rows[0].judged === undefined ? [] : Object.entries(schemeColumns(solved));
  const shared = judged.filter(([, cellOf]) => rows.length > 1 && new Set(rows.map(cellOf)).size === 1);
  const columns: Columns = {
    Vector: ({ index }) => `#${index}`,
    Action: isFamily && (({ action }) => model.actions[action].name),
    When: stage.sets.length > 1 && (({ set }) => setText(model, stage, set)),
    [vectorTitle(solved)]: (row: VectorRow) => vectorText(solved, row, FORMULA_LENGTH),
    ...Object.fromEntries(judged.filter((column) => !shared.includes(column))),
    Visits: rows[0].usage !== undefined && (({ usage }) => USAGE_COLUMNS.Visits(usage!)),
    'Lost here': rows.some(({ usage }) => usage?.lossShare) && (({ usage }) => USAGE_COLUMNS['Lost here'](usage!)),
  };
  const facts = shared.map(([title, cellOf]) => `${title.toLowerCase()} ${cellOf(rows[0])}`);
  return paragraphs(table(rows, columns), facts.length > 0 && text(`In every row: ${facts.join('; ')}.`));
}

function stageSection(solved: SolvedModel, all: readonly VectorRow[], limit: number, isFamily: boolean): Markdown {
  const stage = solved.valueFunction.stages[all[0].stage];
  const share = all.length < vectorCount(stage) ? `${countText(all.length)} of ` : '';
  const counts = `${share}${counted(vectorCount(stage), 'vector')}, ${columnsText(solved.model, stage)}`;
  return paragraphs(
    line(bold(stage.stagesToGo === null ? 'At every stage' : stageText(stage)), text(`· ${counts}`)),
    vectorTable(solved, all.slice(0, limit), isFamily),
    all.length > limit && text(`And ${countText(all.length - limit)} more, which the report lists.`),
  );
}

function boundOf({ judged }: VectorRow): number {
  return judged?.bound ?? 0;
}

function lostIn(rows: readonly VectorRow[]): number {
  return rows.reduce((sum, { usage }) => sum + Math.abs(usage?.lossShare ?? 0), 0);
}

/** The α-vectors of an action, or of a family of them, from the first decision down. */
export function actionHover({ problem, analysis }: Results, actions: readonly number[]): Markdown {
  const { valueFunction, complete } = analysis.solution!;
  const solved = { model: problem.model, valueFunction };
  const found = canProject(problem) ? analysis.found : null;
  const wanted = new Set(actions);
  const rows = vectorRows(valueFunction, found).filter(({ action }) => wanted.has(action));
  if (rows.length === 0) {
    const isProved = complete && valueFunction.origin === 'exact';
    return text(
      isProved
        ? 'No α-vector: an optimal agent never needs this action.'
        : 'No α-vector found so far takes this action.',
    );
  }
  const stages = runsOf(
    rows.toSorted((a, b) => b.stage - a.stage || byImportance(a.usage, b.usage) || boundOf(b) - boundOf(a)),
    (row, before) => row.stage === before.stage,
  );
  const costliest = stages.toSorted((a, b) => lostIn(b) - lostIn(a)).slice(0, STAGES_LISTED);
  const [shown, rest] = [true, false].map((isShown) => stages.filter((own) => costliest.includes(own) === isShown));
  const others = shown.at(-1) === stages[shown.length - 1] ? 'later stage' : 'other stage';
  const limit = shown.flat().length <= VECTORS_IN_FULL ? VECTORS_IN_FULL : Math.floor(VECTORS_LISTED / shown.length);
  const listed = shown.flatMap((own) => own.slice(0, limit));
  const formulas = listed.map((row) => vectorText(solved, row, FORMULA_LENGTH));
  return paragraphs(
    ...shown.map((own) => stageSection(solved, own, limit, actions.length > 1)),
    rest.length > 0 && text(`And ${counted(rest.flat().length, 'vector')} at ${counted(rest.length, others)}.`),
    text(
      sentences(
        vectorMeaning(solved.model),
        formulaKey(solved, formulas),
        listed.some(boundOf) && stepBoundKey(solved),
      ),
    ),
  );
}
