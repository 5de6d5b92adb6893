import { render, type VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Marginal } from '../../model/approximation.ts';
import { decode } from '../codec.ts';
import type { PageRequest, PageUpdate } from '../messages.ts';
import type { Report } from '../report.ts';
import { App } from './app.tsx';
import type { Host } from './context.ts';
import { DeclarationDialog } from './dialogs.tsx';

declare function acquireVsCodeApi(): { postMessage(request: PageRequest): void };

interface Props extends Omit<PageUpdate, 'changes'> {
  readonly report: Report;
  readonly send: (request: PageRequest) => void;
}

function Panel({ report, uri, canDeclare, opening, send }: Props): VNode {
  const [offered, setOffered] = useState<readonly Marginal[] | null>(null);
  const host: Host = {
    reveal: (place) => send({ kind: 'reveal', place }),
    canInsert: canDeclare,
    declare: canDeclare ? (marginals) => send({ kind: 'insert', marginals }) : setOffered,
    commands: { analyze: () => send({ kind: 'analyze' }), export: () => send({ kind: 'export' }) },
  };
  return (
    <>
      <App report={report} host={host} document={uri} opening={opening} />
      {offered && report.problem && (
        <DeclarationDialog model={report.problem.model} marginals={offered} onClose={() => setOffered(null)} />
      )}
    </>
  );
}

export function followEditor(root: HTMLElement): void {
  const editor = acquireVsCodeApi();
  const send = (request: PageRequest): void => editor.postMessage(request);
  let report: Report;
  window.addEventListener('message', ({ data: { changes, ...about }, origin }: MessageEvent<PageUpdate>) => {
    if (origin !== window.origin) return;
    try {
      report = { ...report, ...decode<Partial<Report>>(changes) };
      render(<Panel {...about} report={report} send={send} />, root);
    } finally {
      send({ kind: 'drawn' });
    }
  });
  send({ kind: 'loaded' });
}
