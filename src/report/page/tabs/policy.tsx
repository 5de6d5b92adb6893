import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { vectorCount } from '../../../model/value-function.ts';
import { sentences } from '../../../present/lists.ts';
import type { VectorRef } from '../../../present/vectors.ts';
import { deadlineIn } from '../../../support/deadline.ts';
import { counted, countText } from '../../../support/words.ts';
import { hasSuccessors, policyGraph } from '../../views/policy-graph.ts';
import { LINE_HEIGHT, policyLayout, type TextBox } from '../../views/policy-layout.ts';
import { hasVector, isSameVector } from '../../views/vector-rows.ts';
import { type SolvedScene, useChoice, usePick } from '../context.ts';
import { actionColours, Checkbox, pressable, Select, shrinkable, textWidth } from '../controls.tsx';
import { VectorDetails } from '../vector-details.tsx';
import { isFactored } from '../../../agent/epoch.ts';

const SIZES = [12, 25, 50, 100].map((count) => ({ key: `${count}`, label: `${count}`, count }));
const EXPLORING_SECONDS = 1;

function Lines({ box: { x, y, width, height, lines }, radius }: { box: TextBox; radius: number }): VNode {
  return (
    <>
      <rect x={x - width / 2} y={y - height / 2} width={width} height={height} rx={radius} />
      {lines.map((line, at) => (
        <text x={x} y={y + LINE_HEIGHT * (at - (lines.length - 1) / 2)}>
          {line}
        </text>
      ))}
    </>
  );
}

export function PolicyTab(scene: SolvedScene): VNode {
  const { solved } = scene;
  const [size, setSize] = usePick('graph size', SIZES);
  const [wantsUnreached = false, setUnreached] = useChoice<boolean>('unreached');
  const [chosen, select] = useChoice<VectorRef>('vector');
  const isController = useMemo(() => hasSuccessors(solved), [solved]);
  const unreached = isController && wantsUnreached;
  const graph = useMemo(
    () => policyGraph(solved, { maxNodes: size.count, unreached }, () => deadlineIn(EXPLORING_SECONDS)),
    [solved, size, unreached],
  );
  const { width, height, nodes, edges } = useMemo(() => policyLayout(solved, graph, textWidth), [graph]);
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = scroller.current!;
    element.scrollLeft = (element.scrollWidth * nodes[0].x) / width - element.clientWidth / 2;
  }, [nodes]);
  const selected = chosen !== undefined && hasVector(solved.valueFunction, chosen) ? chosen : undefined;
  const current = graph.nodes.findIndex((node) => isSameVector(node, selected));
  const colourOf = actionColours(graph.nodes.map(({ action }) => action));
  const total = solved.valueFunction.stages.reduce((sum, stage) => sum + vectorCount(stage), 0);
  const caption = [
    `The graph has ${countText(nodes.length)} of ${counted(total, 'vector')}${unreached ? '' : ', those met first from the start'}.`,
    edges.some(({ lines }) => lines.length > 0) && 'An arrow says what is seen on the way.',
    graph.edges.some(({ from, to }) => from === to) && 'What follows ↻ leads back to the same box.',
    graph.isSampled && 'There is too much to see for it to be listed, so the arrows follow a few runs drawn at random.',
    graph.nodes.some(({ isCut }) => isCut) && 'A dashed box has more arrows than are drawn.',
    !isController && 'The same sight can lead to different boxes, since the agent also goes by what it saw before.',
    graph.isProjected &&
      !isFactored(solved) &&
      'Exact beliefs are out of reach here, so the graph follows beliefs that keep no correlation.',
  ];
  return (
    <>
      <div class="controls">
        <Select label="Vectors, at most" options={SIZES} value={size} onChange={setSize} />
        {isController && (
          <Checkbox label="Also those that other initial beliefs lead to" checked={unreached} onChange={setUnreached} />
        )}
      </div>
      <p class="muted caption">{sentences(...caption)}</p>
      <div class="scrolls" ref={scroller}>
        <svg class="drawing policy" {...shrinkable(width, height)} role="group" aria-label="The policy graph">
          {edges.map(({ d, from }) => (
            <path class={`arc ${from === current ? 'selected' : ''}`} d={d} />
          ))}
          {edges
            .filter(({ lines }) => lines.length > 0)
            .map((edge) => (
              <g class="edge-label">
                <title>{edge.title}</title>
                <Lines box={edge} radius={3} />
              </g>
            ))}
          {nodes.map((box, at) => (
            <g
              class={`vector ${box.node.isStart ? 'start' : ''} ${box.node.isCut ? 'cut' : ''} ${at === current ? 'selected' : ''}`}
              style={{ '--own': colourOf(box.node.action) }}
              {...pressable(box.lines.join(', '), () => select(box.node))}
            >
              <Lines box={box} radius={6} />
            </g>
          ))}
        </svg>
      </div>
      <div class={selected === undefined ? '' : 'docked'}>
        <VectorDetails scene={scene} vector={selected ?? graph.nodes[0]} onSelect={select} />
      </div>
    </>
  );
}
