import { plot, type PlotOptions } from '@observablehq/plot';
import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { useWidth } from './controls.tsx';

interface Props {
  readonly label: string;
  readonly options: (width: number) => PlotOptions;
  /** The chart is drawn again when one of these changes. */
  readonly inputs: readonly unknown[];
}

export function Chart({ label, options, inputs }: Props): VNode {
  const [holder, width] = useWidth<HTMLDivElement>();
  useLayoutEffect(() => {
    if (width === 0) return;
    const chart = plot({ width, ariaLabel: label, ...options(width) });
    // Plot adds a style element, which the content security policy forbids. The page's own styles cover it.
    chart.querySelector('style')?.remove();
    const focused = holder.current!.querySelector(':focus')?.id;
    holder.current!.replaceChildren(chart);
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }, [width, ...inputs]);
  return <div class="chart" ref={holder} />;
}
