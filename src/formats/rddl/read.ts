// RDDL, the Relational Dynamic Influence Diagram Language (Sanner 2010), as far as it is finite. A problem is a domain,
// an instance, and perhaps a block of non-fluents. Without observation fluents it is an MDP, and every variable is visible.

import {
  type Folder,
  NO_BUDGET,
  type Overrides,
  type Part,
  type Reading,
  type SourceMap,
} from '../../model/problem.ts';
import type { Finding, SourceFile, Span } from '../../support/finding.ts';
import { suggestion } from '../../support/names.ts';
import { listed, quote } from '../../support/words.ts';
import { baseName } from '../detect.ts';
import { collectReading, FILE_START, type Findings, Refusal, refuse } from '../reading/findings.ts';
import { checkDomain } from './check/domain.ts';
import { Instance } from './check/instance.ts';
import { Files } from './files.ts';
import type { Atom } from './ground/formula.ts';
import { type Grounded, groundModel } from './model.ts';
import { parseReference } from './syntax/expressions.ts';
import { Tokens } from './syntax/tokens.ts';
import type { Block, InstanceBlock, Name } from './syntax/tree.ts';

export function readRddl(text: string, overrides: Overrides, path: string, folder: Folder): Reading {
  const file = { path, text };
  let files: Files | undefined;
  const extras: { part?: Part; sourcesIn?: (file: SourceFile) => SourceMap } = {};
  const reading = collectReading(text, (findings) => {
    files = new Files(folder, findings);
    const blocks = files.parse(file);
    if (findings.errorCount > 0) return null;
    const domainFile = overrides.domain === undefined ? undefined : folder.read(overrides.domain);
    const block = chooseInstance(blocks, overrides.instance, findings);
    if (block === undefined) {
      extras.part = checkPart(blocks, domainFile, files, findings);
      return null;
    }
    const instance = checkInstance(block, domainFile, files, findings);
    if (instance === null) return null;
    for (const use of instance.domain.objectUses) findings.attempt(() => instance.checkUse(use));
    for (const [name, value] of Object.entries(overrides.constants ?? {}))
      setNonFluent(name, value, instance, findings);
    const grounded = findings.errorCount > 0 ? null : groundModel(instance, block, overrides, files, findings);
    if (grounded === null) return null;
    extras.sourcesIn = sourceMapper(grounded, instance, files);
    return {
      problem: { model: grounded.model, schemes: [], budget: NO_BUDGET, requirements: [] },
      sources: extras.sourcesIn(file),
    };
  });
  const located = (finding: Finding): Finding => {
    const place = files?.locate(finding.span);
    return place === undefined || place.file === file ? finding : { ...finding, ...place };
  };
  const companions = (files?.parsed ?? [])
    .slice(1)
    .map((other) => ({ ...other.file, mention: other.mention, sources: extras.sourcesIn?.(other.file) }));
  return { ...reading, findings: reading.findings.map(located), companions, part: extras.part };
}

function chooseInstance(
  blocks: readonly Block[],
  wanted: string | undefined,
  findings: Findings,
): InstanceBlock | undefined {
  const seen = new Set<string>();
  for (const { kind, name } of blocks) {
    const label = `${kind} ${quote(name.text)}`;
    if (seen.has(label)) refuse('duplicate', `The ${label} is declared twice.`, name);
    seen.add(label);
  }
  const instances = blocks.filter((block): block is InstanceBlock => block.kind === 'instance');
  const names = instances.map(({ name }) => name.text);
  if (wanted !== undefined) {
    const message = `The file has no instance ${quote(wanted)}.${suggestion(wanted, names)}`;
    return instances[names.indexOf(wanted)] ?? refuse('missing-block', message, FILE_START);
  }
  if (instances.length > 1) {
    const message = `Only the first instance, ${names[0]}, is read. Pass --instance for ${listed(names.slice(1), 'or')}.`;
    findings.inform('several-instances', message, instances[1].name);
  }
  return instances[0];
}

/** Null if there are errors. */
function checkInstance(
  block: InstanceBlock,
  domainFile: SourceFile | undefined,
  files: Files,
  findings: Findings,
): Instance | null {
  const domainOf = ({ kind, name, domain }: InstanceBlock): Name =>
    domain ??
    refuse(
      'missing-block',
      `The ${kind} block ${quote(name.text)} does not name its domain. Add "domain = NAME;".`,
      name,
    );
  const name = domainOf(block);
  const domainBlock = files.find('domain', name, domainFile);
  const blocks =
    block.nonFluentsBlock === undefined ? [block] : [files.find('non-fluents', block.nonFluentsBlock), block];
  const other = blocks[0].domain ?? name;
  if (other.text !== name.text) {
    refuse(
      'missing-block',
      `These non-fluents are for the domain ${quote(other.text)}, and the instance is for ${quote(name.text)}.`,
      other,
    );
  }
  const domain = findings.errorCount > 0 ? null : checkDomain(domainBlock, block.terminations, findings);
  const instance = domain && new Instance(domain, blocks, findings);
  return findings.errorCount > 0 ? null : instance;
}

/** Checks a file without an instance as far as it can be, and says that it is no model. */
function checkPart(
  blocks: readonly Block[],
  domainFile: SourceFile | undefined,
  files: Files,
  findings: Findings,
): Part {
  const first = blocks.find(({ kind }) => kind === 'domain') ?? blocks[0];
  if (first === undefined) refuse('syntax', 'The file has only comments.', FILE_START);
  for (const block of blocks) {
    if (block.kind === 'domain') checkDomain(block, [], findings);
    else if (findings.errorCount === 0) checkInstance(block, domainFile, files, findings);
  }
  const { kind, name } = first;
  const instances = kind === 'domain' ? files.instancesOf(name.text) : [];
  const title = `${kind === 'domain' ? kind : 'non-fluents block'} ${name.text}`;
  const paths = [...new Set(instances.map(({ path }) => baseName(path)))];
  const advice = paths.length > 0 ? `Use ${listed(paths, 'or')}.` : 'Use the file of an instance.';
  if (findings.errorCount === 0)
    findings.error('no-instance', `The ${title} is no model without an instance. ${advice}`, name);
  return { title, span: { start: name.start, end: name.end }, instances };
}

/** What `--set` does: it replaces the value of a ground non-fluent, such as `RATE` or `COST(c1)`. */
function setNonFluent(text: string, value: number | boolean, instance: Instance, findings: Findings): void {
  const { start, end } = instance.name;
  try {
    const tokens = new Tokens(text, 0);
    const target = { ...parseReference(tokens), start, end };
    if (!tokens.atEnd) tokens.unexpected('the end of the name');
    const type = typeof value === 'boolean' ? 'bool' : 'real';
    instance.addFact({ target, value: { kind: 'literal', type, value: Number(value), start, end } }, 'non-fluent');
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    findings.error('unknown-constant', `${quote(text)} cannot be set. ${thrown.message}`, instance.name);
  }
}

/** In the domain's file a variable is at its declaration, and in the instance's at its initial value, or else at the instance's name. */
function sourceMapper(
  { states, observations, actions }: Grounded,
  instance: Instance,
  files: Files,
): (file: SourceFile) => SourceMap {
  return (file) => {
    const firstIn = (...spans: (Span | undefined)[]): Span => {
      const places = [...spans, instance.name, instance.domain.block.name].flatMap((span) =>
        span === undefined ? [] : files.locate(span),
      );
      return places.find((place) => place.file === file)?.span ?? FILE_START;
    };
    const placeOf = ({ fluent, objects }: Atom): Span =>
      firstIn(fluent.name, instance.factAbout(fluent, objects)?.span);
    return {
      model: firstIn(),
      states: states.map(placeOf),
      observations: observations.map(placeOf),
      actions: actions.map(({ settings }) => firstIn([...settings.keys()][0]?.fluent.name)),
      schemes: [],
      requirements: [],
    };
  };
}
