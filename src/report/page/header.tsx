import type { VNode } from 'preact';
import type { Report } from '../report.ts';
import type { Host } from './context.ts';
import { Marginals, SourceLink } from './controls.tsx';

export function Header({ report: { headline, problem }, host }: { report: Report; host: Host }): VNode {
  const { title, facts, standing, label, summary, notes, requirements } = headline;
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
      {facts !== '' && <p class="muted facts">{facts}</p>}
      <p class="summary">
        <Marginals text={summary} />
      </p>
      {notes.length + requirements.length > 0 && (
        <ul class="notes">
          {requirements.map(({ index, met, text }) => (
            <li class={met ? 'met' : 'unmet'}>
              {text}{' '}
              <SourceLink host={host} part="requirements" index={index}>
                Source
              </SourceLink>
            </li>
          ))}
          {notes.map((note) => (
            <li>{note}</li>
          ))}
        </ul>
      )}
    </header>
  );
}
