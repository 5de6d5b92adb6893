import { render, type VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { SweepJson } from '../../present/sweep-types.ts';
import { bytesOfBase64 } from '../../support/base64.ts';
import { decode } from '../codec.ts';
import { spanAt } from '../messages.ts';
import type { SavedReport } from '../report.ts';
import { App } from './app.tsx';
import type { Host } from './context.ts';
import { DeclarationDialog, SourceDialog } from './dialogs.tsx';
import { SweepPage } from './tabs/sweep.tsx';

function Saved({ report }: { report: SavedReport }): VNode {
  const [dialog, setDialog] = useState<VNode | null>(null);
  const onClose = (): void => setDialog(null);
  const host: Host = {
    reveal: (place) =>
      setDialog(<SourceDialog report={report} span={spanAt(report.sources, place)!} onClose={onClose} />),
    canInsert: false,
    declare: (marginals) =>
      setDialog(<DeclarationDialog model={report.problem!.model} marginals={marginals} onClose={onClose} />),
    commands: null,
  };
  return (
    <>
      <App report={report} host={host} document="" />
      {dialog}
    </>
  );
}

/** `packed` is the encoded report or sweep, in gzip and then in base64. */
export async function showSaved(root: HTMLElement, packed: string): Promise<void> {
  const bytes = bytesOfBase64(packed);
  const text = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).text();
  const saved = decode<SavedReport | SweepJson>(text);
  document.title = `${'rows' in saved ? 'Sweep' : saved.headline.title} · fpomdp report`;
  render('rows' in saved ? <SweepPage sweep={saved} /> : <Saved report={saved} />, root);
}
