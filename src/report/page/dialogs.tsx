// What stands in for the editor where there is none, or where the file cannot take a scheme.
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Marginal } from '../../model/approximation.ts';
import type { Model } from '../../model/model.ts';
import { schemeText } from '../../present/schemes.ts';
import type { Span } from '../../support/finding.ts';
import { spellName } from '../../support/names.ts';
import type { SavedReport } from '../report.ts';
import { sourceExcerpt } from '../views/source-excerpt.ts';

interface Closable {
  readonly onClose: () => void;
}

export function Dialog({ title, onClose, children }: Closable & { title: string; children: ComponentChildren }): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current!.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <h2>{title}</h2>
      {children}
      <button onClick={() => dialog.current!.close()}>Close</button>
    </dialog>
  );
}

export function SourceDialog({ report, span, onClose }: Closable & { report: SavedReport; span: Span }): VNode {
  const { line, before, marked, after } = sourceExcerpt(report.text, span);
  return (
    <Dialog title={`${report.fileName}, line ${line}`} onClose={onClose}>
      <pre tabIndex={0}>
        {before}
        <mark>{marked}</mark>
        {after}
      </pre>
    </Dialog>
  );
}

export function DeclarationDialog(props: Closable & { model: Model; marginals: readonly Marginal[] }): VNode {
  return (
    <Dialog title="Declare this scheme" onClose={props.onClose}>
      <p>Copy this line into the model's .fpomdp file. A model in another format must be converted first.</p>
      <textarea
        readOnly
        rows={3}
        aria-label="Declaration"
        value={`scheme Found = ${schemeText(props.model, props.marginals, spellName)}`}
        onFocus={({ currentTarget }) => currentTarget.select()}
      />
    </Dialog>
  );
}
