import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { type Model, variableAt } from '../../../model/model.ts';
import { slotKind, slotVariable } from '../../../model/slot.ts';
import { marginalText } from '../../../present/schemes.ts';
import { type Band, networkLayout, NODE_HEIGHT, type NodeBox } from '../../views/network-layout.ts';
import type { ActionNetwork } from '../../views/networks.ts';
import type { Host } from '../context.ts';
import { shrinkable, textWidth } from '../controls.tsx';

interface Props {
  readonly host: Host;
  readonly model: Model;
  readonly name: string;
  readonly network: ActionNetwork;
}

function Node({ host, model, box }: Pick<Props, 'host' | 'model'> & { box: NodeBox }): VNode {
  const { slot, label, x, y, width } = box;
  const shape = (radius: number): VNode[] => [
    <rect x={x} y={y - NODE_HEIGHT / 2} width={width} height={NODE_HEIGHT} rx={radius} />,
    <text x={x + width / 2} y={y}>
      {label}
    </text>,
  ];
  if (slot === 'reward') return <g class="node reward">{shape(0)}</g>;
  const [index, part] = [slotVariable(slot), slotKind(slot) === 'observation' ? 'observations' : 'states'] as const;
  const isSeen = part === 'observations' || model.states[index].visible;
  return (
    <g class={`node linked ${isSeen ? 'seen' : ''}`} onClick={() => host.reveal({ part, index })}>
      <title>{variableAt(model, slot).name}</title>
      {shape(NODE_HEIGHT / 2)}
    </g>
  );
}

function Bracket({
  band: { isKept, x, ys },
  title,
}: {
  band: Pick<Band, 'isKept' | 'x' | 'ys'>;
  title?: string;
}): VNode {
  return (
    <g class={isKept ? 'band kept' : 'band dropped'}>
      {title && <title>{title}</title>}

      <path class="bar" d={`M${x},${ys[0]}V${ys.at(-1)}`} />
      {ys.map((y) => (
        <circle cx={x} cy={y} r={3.5} />
      ))}
    </g>
  );
}

export function NetworkDrawing({ host, model, name, network }: Props): VNode {
  const { width, height, headings, nodes, paths, bands } = useMemo(
    () => networkLayout(model, network, textWidth),
    [network],
  );
  return (
    <svg class="drawing" {...shrinkable(width, height)} role="img" aria-label={`The network of ${name}`}>
      {headings.map(({ text, x }) => (
        <text class="heading" x={x} y={11}>
          {text}
        </text>
      ))}
      <path class="stubs" d={bands.flatMap(({ x, edge, ys }) => ys.map((y) => `M${x},${y}H${edge}`)).join('')} />
      {paths.map(({ d, arc }) => (
        <path class={`arc ${arc.persists ? 'persists' : arc.to === 'reward' ? 'earns' : ''}`} d={d} />
      ))}
      {bands.map((band) => (
        <Bracket band={band} title={`${marginalText(model, band.marginal)} is ${band.isKept ? 'kept' : 'dropped'}`} />
      ))}
      {nodes.map((box) => (
        <Node {...{ host, model, box }} />
      ))}
    </svg>
  );
}

export function NetworkLegend({ hasCorrelations }: { hasCorrelations: boolean }): VNode {
  const entry = (text: string, width: number, sample: VNode): VNode => (
    <li>
      <svg class="drawing" width={width} height={22} aria-hidden>
        {sample}
      </svg>
      {text}
    </li>
  );
  const bracket = (isKept: boolean): VNode => <Bracket band={{ isKept, x: 6, ys: [5, 17] }} />;
  return (
    <ul class="legend" aria-label="Legend">
      {hasCorrelations && entry('kept together', 13, bracket(true))}
      {hasCorrelations && entry('dropped, and can change a decision', 13, bracket(false))}
      {entry('influences', 24, <path class="arc" d="M0,11H23" />)}
      {entry('stays as it is', 24, <path class="arc persists" d="M0,11H23" />)}
      {entry(
        'seen',
        24,
        <g class="node seen">
          <rect x={1} y={5} width={22} height={12} rx={6} />
        </g>,
      )}
    </ul>
  );
}
