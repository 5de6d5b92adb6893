import type { Analysis } from '../../analysis/result.ts';
import type { Model } from '../../model/model.ts';
import { lossText, monitorText } from '../../present/judgement.ts';
import { type Detail, judgementLines, titledFound } from './analysis.ts';
import { hanging } from './table.ts';

export function simulationLines(model: Model, analysis: Analysis, detail: Detail): string[] {
  const { solution, simulation } = analysis;
  const found = titledFound(analysis);
  if (simulation === null) return ['', 'No loss was measured.'];
  const { monitor, loss } = simulation;
  const how = loss.exact && loss.baseline === 'exactAgent' ? ', exactly' : '';
  const headline = `From the initial belief, ${monitorText(monitor)} loses ${lossText(loss)}${how}.`;
  return [
    '',
    ...hanging(headline),
    ...(found === null ? [] : judgementLines(model, solution!.valueFunction, found, detail)),
  ];
}
