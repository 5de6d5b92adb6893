import type { Model } from '../../model/model.ts';
import type { Policy } from '../../model/value-function.ts';
import { FpomdpError, messageOf } from '../../support/errors.ts';
import { requireRunnable } from '../runnable.ts';
import { Field } from './field.ts';
import { fingerprint } from './fingerprint.ts';
import { FORMAT, LATEST_VERSION, PolicyFileError } from './format.ts';
import { parseModel } from './parse-model.ts';
import { parseStages } from './parse-stages.ts';
import { checksumOf, storedForm } from './serialize.ts';

/**
 * Reads the text of an exported policy, and throws PolicyFileError if it is damaged or from a later format version.
 * With `expected`, it also refuses a policy that was made for any other model.
 */
export function parsePolicy(text: string, expected?: Model): Policy {
  const file = policyDocument(text);
  const version = file.get('formatVersion').oneOf(1, 2);
  const context = { ...parseModel(file, version), version };
  const policy = { model: context.model, ...parseStages(file, context) };
  try {
    requireRunnable(policy);
  } catch (error) {
    throw error instanceof FpomdpError ? new PolicyFileError(`The policy file is damaged. ${error.message}`) : error;
  }
  const own = fingerprint(policy.model);
  file
    .get('fingerprint')
    .require(file.get('fingerprint').text() === own, 'match the model, which was changed after export');
  const matches = file.get('checksum').text() === checksumOf(storedForm(policy, version));
  file.get('checksum').require(matches, 'match the contents, which were changed after export');
  if (expected !== undefined && fingerprint(expected) !== own) {
    throw new PolicyFileError(
      `This policy is for another model: ${differenceOf(policy.model, expected)}. Export it again.`,
    );
  }
  return policy;
}

function policyDocument(text: string): Field {
  if (typeof text !== 'string') throw new PolicyFileError('parsePolicy takes the text of a policy file, as a string.');
  let document: { format?: unknown } | null;
  try {
    document = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new PolicyFileError(
      `The policy file is not JSON, or is cut short: ${messageOf(error).replace(/\s+/g, ' ')}.`,
    );
  }
  if (document?.format !== FORMAT)
    throw new PolicyFileError(`This is not an fpomdp policy: it lacks "format": "${FORMAT}".`);
  const file = new Field(document);
  const version = file.get('formatVersion').integer(1);
  if (version > LATEST_VERSION) {
    throw new PolicyFileError(
      `This policy has format version ${version}, and this release reads up to version ${LATEST_VERSION}. Update fpomdp.`,
    );
  }
  return file;
}

function differenceOf(found: Model, expected: Model): string {
  for (const [what, of] of Object.entries(ASPECTS)) {
    const [its, ours] = [of(found), of(expected)];
    const at = Array.from({ length: Math.max(its.length, ours.length) }).findIndex(
      (_, index) => its[index] !== ours[index],
    );
    if (at >= 0) return `where ${expected.name} has ${what} ${ours[at] ?? '(none)'}, it has ${its[at] ?? '(none)'}`;
  }
  return `its values, probabilities or rewards are not those of ${expected.name}`;
}

const ASPECTS: Readonly<Record<string, (model: Model) => readonly (string | number)[]>> = {
  'the state variable': ({ states }) => states.map(({ name }) => name),
  'the observation': ({ observations }) => observations.map(({ name }) => name),
  'the action': ({ actions }) => actions.map(({ name }) => name),
  'the horizon': ({ horizon }) => [horizon ?? 'infinite'],
  'the discount': ({ discount }) => [discount],
};
