import type { ComponentChildren, VNode } from 'preact';
import { useErrorBoundary, useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { canProject } from '../../analysis/question.ts';
import { messageOf } from '../../support/errors.ts';
import type { Opening } from '../messages.ts';
import type { Report } from '../report.ts';
import { subjectsOf } from '../views/subjects.ts';
import { type Choices, ChoicesContext, type Host, type Scene, type SolvedScene } from './context.ts';
import { Arrowhead } from './controls.tsx';
import { Explained, GlossaryProvider, TermList } from './glossary.tsx';
import { Header } from './header.tsx';
import { LossTab } from './tabs/loss.tsx';
import { NetworksTab } from './tabs/networks.tsx';
import { PolicyTab } from './tabs/policy.tsx';
import { SimulationTab } from './tabs/simulation.tsx';
import { StepperTab } from './tabs/stepper.tsx';
import { SweepTab } from './tabs/sweep.tsx';
import { ValueTab } from './tabs/value.tsx';
import { VectorsTab } from './tabs/vectors.tsx';

/** A view of the value function. One that runs an agent needs it up to the first decision. */
function needing(need: 'some stages' | 'every stage', View: (scene: SolvedScene) => VNode): (scene: Scene) => VNode {
  return (scene) => {
    const { solved, report } = scene;
    if (solved !== null && (need === 'some stages' || report.solution!.value !== null)) {
      return <View {...scene} solved={solved} />;
    }
    const lack = solved === null ? 'a value function' : 'a value function that reaches the first decision';
    const remedy = scene.host.commands === null ? '' : ' Press Analyze.';
    const outlook = report.headline.standing === 'running' ? 'It is being computed.' : `There is none.${remedy}`;
    return <p class="notice">{`This view needs ${lack}. ${outlook}`}</p>;
  };
}

interface Tab {
  readonly title: string;
  /** What it shows, in a sentence. */
  readonly about?: string;
  readonly View: (scene: Scene) => VNode;
  readonly terms: readonly string[];
}

const TABS: readonly Tab[] = [
  {
    title: 'Loss and cost',
    about: 'How much does the agent gain by keeping track of more?',
    View: needing('some stages', LossTab),
    terms: ['scheme', 'constraints', 'bound', 'estimate', 'measured loss', 'KL', 'particle filter'],
  },
  {
    title: 'Networks',
    about: 'What does each action change, and what does it let the agent see?',
    View: NetworksTab,
    terms: ['stage', 'vector', 'correlation', 'scheme'],
  },
  {
    title: 'Vectors',
    about: 'Which plans make up the policy? Each is a vector, and the agent follows the best one for its belief.',
    View: needing('some stages', VectorsTab),
    terms: ['stage', 'scheme', 'switch set', 'step bound', 'step estimate', 'visits'],
  },
  {
    title: 'Value function',
    about: 'How does the best action change as one belief shades into another? Each line is a vector.',
    View: needing('some stages', ValueTab),
    terms: ['value function', 'stage', 'scheme', 'step bound'],
  },
  {
    title: 'Policy graph',
    about: 'What does the policy do, step by step? Each box is a vector, with its action.',
    View: needing('every stage', PolicyTab),
    terms: ['initial belief', 'scheme', 'step bound'],
  },
  {
    title: 'Stepper',
    about: 'Play a run yourself: choose what is seen, or another action, and watch the belief.',
    View: needing('every stage', StepperTab),
    terms: ['exact agent', 'approximate agent', 'reference agent', 'vector', 'correlation', 'scheme', 'loss'],
  },
  {
    title: 'Simulation',
    about: 'How do runs turn out, and how much do they vary?',
    View: needing('every stage', SimulationTab),
    terms: ['exact agent', 'reference agent', 'scheme', 'measured loss', '95 % interval'],
  },
  // The last, since it is there only once a sweep has been made.
  { title: 'Sweep', View: SweepTab, terms: ['optimal value', 'scheme', 'bound', 'measured loss'] },
];
const FIRST_TAB_WITHOUT_SCHEMES = TABS.findIndex(({ title }) => title === 'Value function');

function TabList({
  count,
  current,
  onSelect,
}: {
  count: number;
  current: number;
  onSelect: (tab: number) => void;
}): VNode {
  const move = (event: KeyboardEvent): void => {
    const last = count - 1;
    const moves = { ArrowRight: current + 1, ArrowLeft: current + last, Home: 0, End: last };
    if (!(event.key in moves)) return;
    event.preventDefault();
    const next = moves[event.key as keyof typeof moves] % count;
    onSelect(next);
    document.getElementById(`tab-${next}`)!.focus();
  };
  return (
    <div role="tablist" aria-label="Views" onKeyDown={move}>
      {TABS.slice(0, count).map(({ title }, tab) => (
        <button
          role="tab"
          id={`tab-${tab}`}
          aria-selected={tab === current}
          aria-controls="view"
          tabIndex={tab === current ? 0 : -1}
          onClick={() => onSelect(tab)}
        >
          {title}
        </button>
      ))}
    </div>
  );
}

/** A view that fails says why, and leaves the others working. */
function Guarded({ onReset, children }: { onReset: () => void; children: ComponentChildren }): ComponentChildren {
  const [error, retry] = useErrorBoundary();
  if (error === undefined) return children;
  return (
    <p class="notice" role="alert">
      This view could not be drawn. {messageOf(error)}{' '}
      <button onClick={() => (onReset(), retry())}>Reset the views</button>
    </p>
  );
}

interface Props {
  readonly report: Report;
  readonly host: Host;
  readonly document: string;
  readonly opening?: Opening;
}

export function App(props: Props): VNode {
  return (
    <GlossaryProvider problem={props.report.problem}>
      <Views {...props} />
    </GlossaryProvider>
  );
}

function Views({ report, host, document, opening }: Props): VNode {
  const { problem, solution, found, recommended, declared, tree } = report;
  const [chosenTab, setTab] = useState<number | null>(null);
  const [choices, setChoices] = useState<Readonly<Record<string, Choices>>>({});
  const choose = (changes: Choices): void =>
    setChoices((all) => ({ ...all, [document]: { ...all[document], ...changes } }));
  useLayoutEffect(() => {
    if (opening === undefined) return;
    setTab(TABS.findIndex(({ title }) => title === opening.tab));
    choose(opening.choices ?? {});
  }, [opening]);
  const solved = useMemo(
    () => problem && solution && { model: problem.model, valueFunction: solution.valueFunction },
    [problem, solution],
  );
  const subjects = useMemo(() => subjectsOf(report), [found, recommended, declared, tree]);
  if (problem === null) return <Header report={report} host={host} />;

  const count = TABS.length - Number(report.sweep === undefined);
  const firstTab = canProject(problem) || problem.schemes.length > 0 ? 0 : FIRST_TAB_WITHOUT_SCHEMES;
  const tab = chosenTab !== null && chosenTab < count ? chosenTab : firstTab;
  const { about, View, terms } = TABS[tab];
  return (
    <ChoicesContext.Provider value={[choices[document] ?? {}, choose]}>
      <Header report={report} host={host} />
      <Arrowhead />
      <TabList count={count} current={tab} onSelect={setTab} />
      <div id="view" role="tabpanel" aria-labelledby={`tab-${tab}`}>
        {about && (
          <p class="about">
            <Explained text={about} />
          </p>
        )}
        <Guarded key={`${tab} ${solved === null} ${document}`} onReset={() => setChoices({})}>
          <View host={host} report={report} model={problem.model} solved={solved} subjects={subjects} />
        </Guarded>
      </div>
      <TermList terms={terms} />
    </ChoicesContext.Provider>
  );
}
