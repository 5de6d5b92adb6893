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

/** A smooth curve that passes through every point, and so through the middle of the edge's label. */
function curveThrough(points: readonly Point[]): string {
  const pieces = points.slice(1).map((to, at) => {
    const from = points[at];
    const [isFirst, isLast] = [at === 0, at + 2 === points.length];
    // Between ranks an edge runs straight up or down. At its ends it points at the box.
    const pull = (to.y - from.y) / 2;
    const leaving = isFirst
      ? { x: (2 * from.x + to.x) / 3, y: (2 * from.y + to.y) / 3 }
      : { x: from.x, y: from.y + pull };
    const arriving = isLast ? { x: (from.x + 2 * to.x) / 3, y: (from.y + 2 * to.y) / 3 } : { x: to.x, y: to.y - pull };
    return `C${leaving.x},${leaving.y} ${arriving.x},${arriving.y} ${to.x},${to.y}`;
  });
  return `M${points[0].x},${points[0].y}${pieces.join('')}`;
}

export function policyLayout(
  { model, valueFunction: { stages } }: SolvedModel,
  { nodes, edges }: PolicyGraph,
  textWidth: (text: string) => number,
): PolicyLayout {
  const boxOf = (lines: string[], padding: number): Omit<TextBox, 'x' | 'y'> => ({
    lines,
    // Never empty, since the layout's size counts only labels that take room.
    width: Math.max(0, ...lines.map(textWidth)) + 3 * padding,
    height: LINE_HEIGHT * lines.length + padding,
  });
  const graph = new Graph().setGraph({ nodesep: 18, edgesep: 12, ranksep: 38, marginx: 8, marginy: 8 });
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
