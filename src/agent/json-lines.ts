// An agent behind lines of JSON, so that a program in any language can drive it. docs/agents.md states the protocol.

import { visibleVariables } from '../model/model.ts';
import type { Policy } from '../model/value-function.ts';
import { FpomdpError } from '../support/errors.ts';
import { excerpt } from '../support/words.ts';
import { type Agent, type AgentOptions, createAgent } from './agent.ts';
import type { NamedValues } from './named-values.ts';

export type Reply = { action: string } | { done: true } | { belief: Record<string, number> } | { error: string };

/** Null stands for no line, where the agent must first see its visible variables. */
interface Dialogue {
  readonly opening: Reply | null;
  /** A line that gets an error leaves the agent as it was. */
  answer(line: string): Reply | null;
}

type Request = { observe: NamedValues } | { reset: true } | { belief: string };

const FORMS = 'A line is {"observe": {"Variable": "value"}}, {"belief": "Variable"} or {"reset": true}.';

export function startDialogue(policy: Policy, options: AgentOptions = {}): Dialogue {
  const actsFirst = visibleVariables(policy.model).length === 0;
  let agent: Agent;
  const reset = (): Reply | null => {
    agent = createAgent(policy, options);
    return actsFirst ? { action: agent.act() } : null;
  };
  const reply = (request: Request): Reply | null => {
    if ('reset' in request) return reset();
    if ('belief' in request) return { belief: agent.belief(request.belief) };
    agent.observe(request.observe);
    return agent.done ? { done: true } : { action: agent.act() };
  };
  const answer = (line: string): Reply | null => {
    try {
      return reply(requestIn(line));
    } catch (error) {
      if (error instanceof FpomdpError) return { error: error.message };
      throw error;
    }
  };
  return { opening: reset(), answer };
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function requestIn(line: string): Request {
  let request: unknown;
  try {
    request = JSON.parse(line.trim());
  } catch {
    throw new FpomdpError(
      `${line.trim() === '' ? 'The line is empty' : `This is not JSON: ${excerpt(line)}`}. ${FORMS}`,
    );
  }
  if (!isRecord(request) || Object.keys(request).length !== 1) throw new FpomdpError(FORMS);
  const { observe, reset, belief } = request;
  if (reset === true) return { reset };
  if (typeof belief === 'string') return { belief };
  if (!isRecord(observe)) throw new FpomdpError(FORMS);
  const odd = Object.keys(observe).find((name) => typeof observe[name] === 'object');
  if (odd !== undefined)
    throw new FpomdpError(`The value of ${excerpt(odd)} must be a string, a number, true or false.`);
  return { observe: observe as NamedValues };
}
