// The three forms in which a policy is written with its schemes, for the command line and the editor alike.

import type { Policy } from '../model/value-function.ts';
import { type AgentLanguage, generateAgent } from './generate/generate.ts';
import { serializePolicy } from './policy-file/serialize.ts';

export type PolicyForm = 'policy' | AgentLanguage;

/** `stem` is the file's name without its extension. The names in a C file start with it. */
export function policyText(policy: Policy, form: PolicyForm, stem: string): string {
  return form === 'policy' ? serializePolicy(policy) : generateAgent(policy, form, { prefix: stem });
}
