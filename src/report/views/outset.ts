// Where the page's own runs begin: at the model's start, or at another belief and stage.
import { decide, type Decision, intend } from '../../agent/decision.ts';
import { epochAt } from '../../agent/epoch.ts';
import { agentBelief, type MonitorOptions } from '../../agent/monitor.ts';
import type { InitialBelief } from '../../model/sparse-belief.ts';
import type { Assignment } from '../../model/table.ts';
import type { Policy } from '../../model/value-function.ts';
import type { Random } from '../../support/random.ts';

/** What is left out is the model's own. */
export interface Outset {
  readonly initial?: InitialBelief;
  readonly stagesToGo?: number;
}

export function decisionAtOutset(
  policy: Policy,
  monitor: MonitorOptions,
  { initial, stagesToGo }: Outset,
  visible: Assignment,
  random: Random,
): Decision {
  const belief = agentBelief(policy, monitor, { visible, initial }, random);
  return decide(policy, intend(policy, epochAt(policy, stagesToGo ?? policy.model.horizon, belief.visible), belief));
}
