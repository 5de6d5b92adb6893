import { Graph, layout } from '@dagrejs/dagre';
import type { SolvedModel } from '../../monitor/agent/moment.ts';
import { setText } from '../../present/conditions.ts';
import { countText } from '../../present/numbers.ts';
import { excerpt } from '../../support/words.ts';
import type { PolicyGraph, PolicyNode } from './policy-graph.ts';

export const LINE_HEIGHT = 15;
const LABELS_LISTED = 2;

interface Point {
  readonly x: number;
  readonly y: number;
}

/** Lines of text around a centre. */
export interface TextBox extends Point {
  readonly width: number;
  readonly height: number;
  readonly lines: readonly string[];
}

export interface PolicyLayout {
  readonly width: number;
  readonly height: number;
  readonly nodes: readonly (TextBox & { readonly node: PolicyNode })[];
  readonly edges: readonly (TextBox & { readonly from: number; readonly d: string; readonly title: string })[];
}

function labelLines(labels: ReadonlySet<string>): string[] {
  const texts = [...labels].filter((label) => label !== '').map(excerpt);
  if (texts.length <= LABELS_LISTED) return texts;
  return [texts[0], `or ${countText(texts.length - 1)} others`];
}

/** Through the ends, and rounded off at the points between. */
function curveThrough(points: readonly Point[]): string {
  const bends = points.slice(1, -1).map(({ x, y }, at) => {
    const next = points[at + 2];
    const isLastBend = at + 3 === points.length;
    return `Q${x},${y} ${isLastBend ? next.x : (x + next.x) / 2},${isLastBend ? next.y : (y + next.y) / 2}`;
  });
  return `M${points[0].x},${points[0].y}${bends.join('') || `L${points[1].x},${points[1].y}`}`;
}

export function policyLayout(
  { model, valueFunction: { stages } }: SolvedModel,
  { nodes, edges }: PolicyGraph,
  textWidth: (text: string) => number,
): PolicyLayout {
  const boxOf = (lines: string[], padding: number): Omit<TextBox, 'x' | 'y'> => ({
    lines,
    width: lines.length === 0 ? 0 : Math.max(...lines.map(textWidth)) + 3 * padding,
    height: lines.length === 0 ? 0 : LINE_HEIGHT * lines.length + padding,
  });
  const graph = new Graph().setGraph({ nodesep: 18, edgesep: 12, ranksep: 26, marginx: 8, marginy: 8 });
  nodes.forEach((node, at) => {
    const { stagesToGo } = stages[node.stage];
    const facts = [node.isStart && 'start', `#${node.index}`, stagesToGo !== null && `${stagesToGo} to go`];
    const loop = edges.find(({ from, to }) => from === at && to === at);
    const lines = [
      excerpt(model.actions[node.action].name),
      facts.filter(Boolean).join(' · '),
      excerpt(setText(model, stages[node.stage], node.set)),
      ...(loop === undefined ? [] : [`↻ ${labelLines(loop.labels).join(', ') || 'again'}`]),
    ].filter((line) => line !== '');
    graph.setNode(`${at}`, { ...boxOf(lines, 8), node });
  });
  for (const { from, to, labels } of edges) {
    if (from === to) continue;
    graph.setEdge(`${from}`, `${to}`, {
      ...boxOf(labelLines(labels), 2),
      labelpos: 'c',
      from,
      title: [...labels].join('\n'),
    });
  }
  layout(graph);
  const { width, height } = graph.graph();
  return {
    width,
    height,
    nodes: graph.nodes().map((name: string) => graph.node(name)),
    edges: graph.edges().map((ends: object) => ({ ...graph.edge(ends), d: curveThrough(graph.edge(ends).points) })),
  };
}
