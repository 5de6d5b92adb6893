// Steps that add to what is known about each way to monitor, and the groups of judgements that they are run on.

import { oncePer } from '../support/memo.ts';
import { isSameData } from '../support/same-data.ts';
import type { Judgement, Totals } from './result.ts';
import type { Findings, SolvedQuestion } from './solved-question.ts';
import type { Step, Turn } from './step.ts';

export type JudgementChanges = Partial<Omit<Judgement, 'name' | 'approximation' | 'vectors' | 'totals'>> & {
  readonly totals?: Partial<Totals>;
};

export interface SchemeStep extends Pick<Step, 'name' | 'needs' | 'secondsWithoutLimit'> {
  readonly phase: string;
  /** What the result depends on, besides the scheme, the solution, the seed and the switch test. */
  inputs?(solved: SolvedQuestion, judgement: Judgement): unknown;
  /** Without this, it is run on every judgement. */
  appliesTo?(judgement: Judgement): boolean;
  run(solved: SolvedQuestion, judgement: Judgement, turn: Turn<JudgementChanges>): JudgementChanges | undefined;
}

/** A judgement, and its place among the findings. */
export interface Place {
  readonly judgement: Judgement | null;
  put(judgement: Judgement, findings: Findings): Partial<Findings>;
}

export type Group = (findings: Findings) => readonly Place[];

export const FOUND: Group = ({ found }) => [{ judgement: found, put: (judgement) => ({ found: judgement }) }];

const DECLARED: Group = (findings) =>
  findings.declared.map((judgement, at) => ({
    judgement,
    put: (changed, { declared }) => ({ declared: declared.with(at, changed) }),
  }));

/** Those that the user wrote. */
export const WRITTEN: Group = (findings) => [
  ...(findings.objective === null ? FOUND(findings) : []),
  ...DECLARED(findings),
];

/** The search's schemes, the recommended one, the declared ones and the density tree. */
export const OWN: Group = (findings) => [
  ...FOUND(findings),
  { judgement: findings.recommended, put: (recommended) => ({ recommended }) },
  ...DECLARED(findings),
  { judgement: findings.tree, put: (tree) => ({ tree }) },
];

export const RIVALS: Group = (findings) =>
  findings.rivals.map(({ measure, judgement }, at) => ({
    judgement,
    put: (changed, { rivals }) => ({ rivals: rivals.with(at, { measure, judgement: changed }) }),
  }));

export const TRADE_OFFS: Group = (findings) =>
  findings.tradeOffs.flatMap((point, at) =>
    (['ours', 'kl'] as const).map((side): Place => ({
      judgement: point[side],
      put: (changed, { tradeOffs }) => ({ tradeOffs: tradeOffs.with(at, { ...tradeOffs[at], [side]: changed }) }),
    })),
  );

/** One part for each judgement of the groups. A scheme has one result, under whatever name and in whatever group. */
export function forEach(step: SchemeStep, ...groups: readonly Group[]): Step {
  const { name, needs, secondsWithoutLimit, phase } = step;
  return {
    name,
    needs,
    secondsWithoutLimit,
    parts: (solved) =>
      groups
        .flatMap((group) => group(solved.findings))
        .flatMap(({ judgement, put }) => {
          if (judgement === null || step.appliesTo?.(judgement) === false) return [];
          return {
            phase,
            key: [name, step.inputs?.(solved, judgement), schemesKey(judgement.vectors)],
            basis: judgement.vectors,
            schemeName: judgement.name,
            run: (turn: Turn<JudgementChanges>) => step.run(solved, judgement, turn),
            show: (changes: JudgementChanges, findings: Findings) => put(withChanges(judgement, changes), findings),
          };
        }),
  };
}

/** The one approximation of all vectors, however it came about, or else each one's own. */
const schemesKey = oncePer((vectors: Judgement['vectors']) => {
  const [first, ...others] = new Set(vectors.flat(2).map(({ approximation }) => approximation));
  return others.every((other) => isSameData(other, first)) ? first : vectors;
});

export function withChanges(judgement: Judgement, changes: JudgementChanges): Judgement {
  // Two steps seek the worst belief, and either may be given more time after the other.
  const { worst = judgement.worst } = changes;
  const worse = judgement.worst !== null && judgement.worst.loss > (worst?.loss ?? -Infinity) ? judgement.worst : worst;
  return { ...judgement, ...changes, worst: worse, totals: { ...judgement.totals, ...changes.totals } };
}
