import type { VNode } from 'preact';
import { GLOSSARY } from '../../present/glossary.ts';
import { counted } from '../../support/words.ts';
import type { Report } from '../report.ts';
import type { Host } from './context.ts';
import { SourceLink } from './controls.tsx';
import { Explained, TermLink } from './glossary.tsx';

export function Header({ report: { headline, problem }, host }: { report: Report; host: Host }): VNode {
  const { title, facts, standing, label, verdict, summary, notes, needsNotes, requirements } = headline;
  const commands = problem && host.commands;
  return (
    <header>
      <div class="title-row">
        <h1>{title}</h1>
        <span class={`badge ${standing}`} role="status">
          {label}
        </span>
        {commands && (
          <span class="commands">
            <button onClick={commands.analyze} title="Analyze Model, with the larger time limit">
              Analyze
            </button>
            <button onClick={commands.export} title="Export Report as HTML">
              Export
            </button>
          </span>
        )}
      </div>
      {facts !== '' && (
        <p class="muted facts">
          <Explained text={facts} /> · <TermLink text="Glossary" entry={GLOSSARY[0]} />
        </p>
      )}
      <div class="summary">
        {verdict.map(({ lead, rest }) => (
          <p>
            <strong>
              <Explained text={`${lead}:`} />
            </strong>{' '}
            <Explained text={rest} />
          </p>
        ))}
        {summary !== '' && <p>{summary}</p>}
      </div>
      {requirements.length > 0 && (
        <ul class="notes">
          {requirements.map(({ index, met, text }) => (
            <li class={met ? 'met' : 'unmet'}>
              <Explained text={text} />{' '}
              <SourceLink host={host} part="requirements" index={index}>
                Source
              </SourceLink>
            </li>
          ))}
        </ul>
      )}
      {notes.length > 0 && (
        <details open={needsNotes}>
          <summary>{`${counted(notes.length, 'note')} on how this was computed`}</summary>
          <ul class="notes">
            {notes.map((note) => (
              <li>
                <Explained text={note} />
              </li>
            ))}
          </ul>
        </details>
      )}
    </header>
  );
}
