import { Graph, layout } from '@dagrejs/dagre';
import type { SolvedModel } from '../../agent/epoch.ts';
import { actionText, setText } from '../../present/conditions.ts';
import { counted, excerpt } from '../../support/words.ts';
import type { PolicyGraph, PolicyNode } from './policy-graph.ts';

export const LINE_HEIGHT = 15;
const ARROW_LENGTH = 6;
const LONGEST_LABEL = 26;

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

interface PolicyLayout {
  readonly width: number;
  readonly height: number;
  readonly nodes: readonly (TextBox & { readonly node: PolicyNode })[];
  readonly edges: readonly (TextBox & { readonly from: number; readonly d: string; readonly title: string })[];
}

function labelLines(labels: ReadonlySet<string>): string[] {
  const texts = [...labels].filter((label) => label !== '');
  const joined = texts.join(' or ');
  if (joined.length <= LONGEST_LABEL) return joined === '' ? [] : [joined];
  if (texts[0].length > LONGEST_LABEL) return [counted(texts.length, 'observation')];
  return [
    texts[0],
    texts.length === 2 && texts[1].length <= LONGEST_LABEL
      ? `or ${texts[1]}`
      : `or ${counted(texts.length - 1, 'other')}`,
  ];
}

/** Through every point, and so through the edge's label. It is upright at each, which keeps it between the ranks. */
function curveThrough([first, ...rest]: readonly Point[]): string {
  const pieces = rest.map((to, at) => {
    const from = rest[at - 1] ?? first;
    const middle = (from.y + to.y) / 2;
    return `C${from.x},${middle} ${to.x},${middle} ${to.x},${to.y}`;
  });
  return `M${first.x},${first.y}${pieces.join('')}`;
}

/** Where an edge meets a box: on the side that faces its next point, among the others there from left to right. */
function portOf(box: TextBox, toward: Point, all: readonly Point[]): Point {
  const side = Math.sign(toward.y - box.y);
  const others = all.filter(({ y }) => Math.sign(y - box.y) === side).sort((a, b) => a.x - b.x);
  const share = (others.indexOf(toward) + 1) / (others.length + 1);
  return { x: box.x + box.width * (share - 0.5), y: box.y + (side * box.height) / 2 };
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
  const graph = new Graph().setGraph({ nodesep: 18, edgesep: 12, ranksep: 48, marginx: 8, marginy: 8 });
  nodes.forEach((node, at) => {
    const { stagesToGo } = stages[node.stage];
    const facts = [node.isStart && 'start', `#${node.index}`, stagesToGo !== null && `${stagesToGo} to go`];
    const loop = edges.find(({ from, to }) => from === at && to === at);
    const lines = [
      excerpt(actionText(model, node.action)),
      facts.filter(Boolean).join(' · '),
      excerpt(setText(model, stages[node.stage], node.set)),
      ...(loop === undefined ? [] : [`↻ ${labelLines(loop.labels).join(' ') || 'again'}`]),
    ].filter((line) => line !== '');
    graph.setNode(`${at}`, { ...boxOf(lines, 8), node });
  });
  const arrows = edges.filter(({ from, to }) => from !== to);
  for (const { from, to, labels } of arrows)
    graph.setEdge(`${from}`, `${to}`, { ...boxOf(labelLines(labels), 2), labelpos: 'c' });
  layout(graph);
  const boxes: PolicyLayout['nodes'] = nodes.map((_, at) => graph.node(`${at}`));
  // dagre aims an edge's ends at the middles of the boxes, which can take it through a neighbour.
  const routes = arrows.map((edge) => {
    const { points, ...label }: TextBox & { points: Point[] } = graph.edge(`${edge.from}`, `${edge.to}`);
    return { ...edge, label, bends: points.slice(1, -1) };
  });
  const approaches = (node: number): Point[] =>
    routes.flatMap(({ from, to, bends }) => (from === node ? bends[0] : to === node ? bends.at(-1)! : []));
  const { width, height } = graph.graph();
  return {
    width,
    height,
    nodes: boxes,
    edges: routes.map(({ from, to, labels, label, bends }) => {
      const [start, end] = [
        portOf(boxes[from], bends[0], approaches(from)),
        portOf(boxes[to], bends.at(-1)!, approaches(to)),
      ];
      const lead = { x: end.x, y: end.y + ARROW_LENGTH * Math.sign(end.y - boxes[to].y) };
      return { ...label, from, title: [...labels].join('\n'), d: `${curveThrough([start, ...bends, lead])}V${end.y}` };
    }),
  };
}
