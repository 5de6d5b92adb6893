import { type CodeAction, CodeActionKind, type TextEdit } from 'vscode-languageserver';
import { canProject } from '../../src/analysis/question.ts';
import { declarationsOf } from '../../src/language/check/names.ts';
import { overlap, rangeOf } from '../../src/language/lsp/documents.ts';
import { spanOf } from '../../src/language/syntax/spans.ts';
import type { Marginal, Projection } from '../../src/model/approximation.ts';
import { DEFAULT_MARGINAL } from '../../src/options/table.ts';
import { marginalsBriefly, schemeText } from '../../src/present/schemes.ts';
import { correlations, keeps, projectionOf } from '../../src/schemes/marginals.ts';
import type { Span } from '../../src/support/finding.ts';
import { spellName } from '../../src/support/names.ts';
import { isSameData } from '../../src/support/same-data.ts';
import { type ModelRecord, type Results, resultsOf } from '../models/record.ts';
import { diagnosticsOf } from './diagnostics.ts';
import { declareScheme, insertion, setBudget } from './edits.ts';
import { plainLabel } from './label.ts';

interface Fix {
  readonly title: string;
  readonly edits: TextEdit[];
  /** The place of the diagnostic that it answers. */
  readonly about: Span;
  /** It makes a warning or an error go. */
  readonly cures: boolean;
}

function repairs({ source }: ModelRecord, { problem, sources, analysis }: Results, wanted: Span): Fix[] {
  return declarationsOf(source.syntax!, 'Scheme').flatMap((declaration, index) => {
    const { name, approximation } = problem.schemes[index];
    const repair = analysis.declared[index]?.repair;
    if (!repair || approximation.kind !== 'projection' || !overlap(spanOf(declaration), wanted)) return [];
    const written = approximation.marginals;
    const added = correlations(repair).filter((marginal) => !keeps(written, marginal));
    const body = spanOf(declaration.body);
    // What the user wrote stays, loops included, unless a new marginal takes the place of an old one.
    const edit =
      written.length > 0 && !written.some((marginal) => keeps(added, marginal))
        ? insertion(source, body.end, ` ${schemeText(problem.model, added, spellName)}`)
        : { range: rangeOf(source, body), newText: schemeText(problem.model, repair, spellName) };
    const title = `Add ${marginalsBriefly(problem.model, added)} to make ${name} lossless`;
    return [{ title, edits: [edit], about: sources.schemes[index], cures: true }];
  });
}

function declarations({ source }: ModelRecord, { problem, sources, analysis }: Results, wanted: Span): Fix[] {
  const places = [sources.model, ...sources.requirements, ...declarationsOf(source.syntax!, 'Budget').map(spanOf)];
  if (!places.some((place) => overlap(place, wanted))) return [];
  const { recommended, union, tree } = canProject(problem) ? analysis : { ...analysis, recommended: null, union: null };
  const scheme = recommended?.approximation as Projection | undefined;
  const described = (marginals: readonly Marginal[]): string =>
    marginalsBriefly(problem.model, correlations(marginals));
  const offers = [
    scheme && { what: `recommended scheme, ${described(scheme.marginals)},`, found: scheme, stem: 'Recommended' },
    union &&
      !isSameData(projectionOf(union), scheme) && {
        what: `found scheme, ${described(union)},`,
        found: projectionOf(union),
      },
    tree && { what: 'found density tree', found: tree.approximation! },
  ];
  return offers.flatMap((offer) => {
    if (!offer || problem.schemes.some(({ approximation }) => isSameData(approximation, offer.found))) return [];
    const edits = [declareScheme(source, problem, offer.found, 'stem' in offer ? offer.stem : undefined).edit];
    return [{ title: `Insert the ${offer.what} as a declaration`, edits, about: sources.model, cures: false }];
  });
}

function budgetRaises({ source, budget }: ModelRecord, { sources, analysis }: Results, wanted: Span): Fix[] {
  return sources.requirements.flatMap((about, index) => {
    const needed = analysis.requirements[index]?.neededBudget;
    if (!needed || !overlap(about, wanted)) return [];
    const limits = [
      { kind: 'constraints', value: needed.constraints, now: budget.constraints ?? Infinity },
      { kind: 'marginal', value: needed.marginal, now: budget.marginal ?? DEFAULT_MARGINAL },
    ].filter(({ value, now }) => value > now);
    const words = limits.map(({ kind, value }) => (kind === 'marginal' ? `marginals of ${value}` : `${value} ${kind}`));
    const title = `Raise the budget to ${words.join(' and ')}`;
    return limits.length === 0 ? [] : [{ title, edits: setBudget(source, limits), about, cures: true }];
  });
}

/** The fixes that the analysis makes possible, in a stretch of a model in our language. */
export function quickFixesOf(record: ModelRecord, wanted: Span): CodeAction[] {
  const results = resultsOf(record);
  if (results === null) return [];
  const fixes = [repairs, budgetRaises, declarations].flatMap((offer) => offer(record, results, wanted));
  return fixes.map(({ title, edits, about, cures }) => ({
    title: plainLabel(title),
    kind: CodeActionKind.QuickFix,
    isPreferred: cures,
    diagnostics: diagnosticsOf(record).filter(({ range }) => isSameData(range, rangeOf(record.source, about))),
    edit: { changes: { [record.source.textDocument.uri]: edits } },
  }));
}
