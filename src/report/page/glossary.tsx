// Terms of art as links, and the glossary that they open. It is part of the page, so it needs no network.
import { type ComponentChildren, createContext, type VNode } from 'preact';
import { useContext, useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Problem } from '../../model/problem.ts';
import { type Entry, entryFor, GLOSSARY, withTerms } from '../../present/glossary.ts';
import { Marginals, onEnterOrSpace } from './controls.tsx';
import { Dialog } from './dialogs.tsx';

const GlossaryContext = createContext<{ problem: Problem | null; open: (entry: Entry) => void }>({
  problem: null,
  open: () => {},
});

export function TermLink({ text, entry = entryFor(text)! }: { text: string; entry?: Entry }): VNode {
  const { open } = useContext(GlossaryContext);
  const press = (): void => open(entry);
  // A button would not wrap with its sentence, and could leave a bracket alone at the end of a line.
  return (
    <span
      class="term"
      role="link"
      tabIndex={0}
      title={`Glossary: ${entry.title}`}
      onClick={press}
      onKeyDown={onEnterOrSpace(press)}
    >
      {text}
    </span>
  );
}

/** A text whose terms are links, each where it first occurs. */
export function Explained({ text }: { text: string }): VNode {
  const pieces = withTerms(text, useContext(GlossaryContext).problem);
  return <>{pieces.map((piece) => (piece.entry ? <TermLink {...piece} /> : <Marginals text={piece.text} />))}</>;
}

/** For the terms in a view's drawings, controls and sortable headings, which cannot be links themselves. */
export function TermList({ terms }: { terms: readonly string[] }): VNode {
  return (
    <p class="muted caption terms">
      In the glossary: {terms.map((text, at) => [at > 0 && ', ', <TermLink text={text} />])}.
    </p>
  );
}

function GlossaryDialog({ entry, onClose }: { entry: Entry; onClose: () => void }): VNode {
  const wanted = useRef<HTMLElement>(null);
  useEffect(() => wanted.current!.scrollIntoView(), [entry]);
  return (
    <Dialog title="Glossary" onClose={onClose}>
      <div class="glossary" tabIndex={0}>
        {GLOSSARY.map((one) => (
          <section ref={one === entry ? wanted : null} aria-current={one === entry}>
            <h3>{one.title}</h3>
            {one.paragraphs.map((paragraph) => (
              <p>{paragraph}</p>
            ))}
          </section>
        ))}
      </div>
    </Dialog>
  );
}

export function GlossaryProvider({
  problem,
  children,
}: {
  problem: Problem | null;
  children: ComponentChildren;
}): VNode {
  const [entry, open] = useState<Entry | null>(null);
  return (
    <GlossaryContext.Provider value={useMemo(() => ({ problem, open }), [problem])}>
      {children}
      {entry && <GlossaryDialog entry={entry} onClose={() => open(null)} />}
    </GlossaryContext.Provider>
  );
}
