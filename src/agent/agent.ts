import { visibleVariables } from '../model/model.ts';
import { currentSlot, nextSlot, observationSlot } from '../model/slot.ts';
import type { Policy } from '../model/value-function.ts';
import { marginalOf } from '../monitor/belief.ts';
import { perceivedSlots } from '../monitor/percept.ts';
import { FpomdpError } from '../support/errors.ts';
import { seededRandom } from '../support/random.ts';
import { listed } from '../support/words.ts';
import { type Decision, firstDecision, nextDecision } from './decision.ts';
import { isLast } from './epoch.ts';
import { agentBelief, type MonitorOptions, PROJECTED } from './monitor.ts';
import { assignmentOf, type NamedValues } from './named-values.ts';

export interface AgentOptions {
  /** The default is `{ kind: 'projected' }`. */
  readonly monitor?: MonitorOptions;
  /** For a particle filter. */
  readonly seed?: number;
}

/** One run of a policy. A call that throws leaves the agent as it was. */
export interface Agent {
  /** The actions that are left to take, or null on an infinite horizon. */
  readonly stagesToGo: number | null;
  /** Whether the last action of a finite horizon has been taken. */
  readonly done: boolean;
  /** The name of the action to take. */
  act(): string;
  /**
   * Tells the agent the observations and visible variables that followed its action. Where the model has visible
   * variables, it must also see them before its first action. The call may be left out where there is nothing to see.
   */
  observe(values?: NamedValues): void;
  /** The probability of each value of a state variable, under the belief behind the coming or the latest action. */
  belief(variable: string): Record<string, number>;
}

export function createAgent(policy: Policy, { monitor = PROJECTED, seed = 0 }: AgentOptions = {}): Agent {
  const { model } = policy;
  const visible = visibleVariables(model);
  const perceptSlots = [...[...model.observations.keys()].map(observationSlot), ...visible.map(nextSlot)];
  const start = (values: NamedValues): Decision => {
    const slots = visible.map(currentSlot);
    const seen = assignmentOf(model, values, slots, slots);
    return firstDecision(policy, agentBelief(policy, monitor, { visible: seen }, seededRandom(seed)));
  };
  let decision = visible.length === 0 ? start({}) : null;
  let acted = false;

  const current = (): Decision => {
    if (decision !== null) return decision;
    const names = listed(visible.map((variable) => model.states[variable].name));
    throw new FpomdpError(`The agent must first see its visible variables: call observe() with ${names}.`);
  };
  const agent: Agent = {
    get stagesToGo() {
      return model.horizon === null ? null : (decision?.stagesToGo ?? model.horizon) - Number(acted);
    },
    get done() {
      return acted && isLast(current());
    },
    act() {
      if (agent.done) throw new FpomdpError(`The agent has taken all ${model.horizon} actions of its horizon.`);
      if (acted) {
        const last = model.actions[current().action];
        if (perceivedSlots(model, last).length > 0) {
          throw new FpomdpError(`Call observe() with what followed ${last.name} before calling act() again.`);
        }
        agent.observe();
      }
      const { name } = model.actions[current().action];
      acted = true;
      return name;
    },
    observe(values = {}) {
      if (decision === null) return void (decision = start(values));
      if (!acted) throw new FpomdpError('The agent has seen all there is to see. Call act() before observe().');
      const percept = assignmentOf(model, values, perceptSlots, perceivedSlots(model, model.actions[decision.action]));
      if (isLast(decision)) return;
      decision = nextDecision(policy, decision, percept);
      acted = false;
    },
    belief(name) {
      const variable = model.states.findIndex((state) => state.name === name);
      if (variable < 0) {
        const names = listed(model.states.map((state) => state.name));
        throw new FpomdpError(`${model.name} has no state variable "${name}". It has ${names}.`);
      }
      const marginal = marginalOf(model, current().belief, [variable]);
      return Object.fromEntries(model.states[variable].values.map((value, at) => [value, marginal[at]]));
    },
  };
  return agent;
}
