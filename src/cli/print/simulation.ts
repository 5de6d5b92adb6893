import type { Analysis } from '../../analysis/result.ts';
import type { Model } from '../../model/model.ts';
import { lossText, monitorText } from '../../present/judgement.ts';
import { judgementLines, titledFound } from './analysis.ts';

export function simulationLines(model: Model, analysis: Analysis): string[] {
  const { solution, simulation } = analysis;
  const found = titledFound(analysis);
  if (simulation === null) return ['No loss was measured.'];
  const { monitor, loss } = simulation;
  const how = loss.exact && loss.baseline === 'exactAgent' ? ', exactly' : '';
  const headline = `From the initial belief, ${monitorText(monitor)} loses ${lossText(loss)}${how}.`;
  return [headline, ...(found === null ? [] : judgementLines(model, solution!.valueFunction, found))];
}
