import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { decodeText } from '../../src/formats/decode.ts';
import { detectFormat } from '../../src/formats/detect.ts';
import { readModel } from '../../src/formats/read.ts';
import { importPolicy } from '../../src/node/policy-files.ts';
import { scratch, textOf } from '../support/files.ts';
import { exampleModel, matrices, modelOf, readFile, samplePath, sampleText } from './helpers.ts';

const SAMPLES = ['pump.pomdp', 'pump.pomdpx', 'pump.spudd'];
const TIGER = textOf('examples/tiger.fpomdp');

const utf16 = (text) => Buffer.from(text, 'utf16le');
const SAVED_AS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a mark': (text) => utf16(text),
  'big-endian UTF-16 without a mark': (text) => utf16(text).swap16(),
  'Windows-1252': (text) => Buffer.from(text.replaceAll('œ', '\x9c'), 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  'non-breaking spaces': (text) => text.replaceAll(' ', '\u00a0'),
  'no final newline': (text) => text.trimEnd(),
  'short numbers': (text) => text.replace(/(?<![\w"])0\.(\d)/g, '.$1').replace(/(?<![\w"])1\.0\b/g, '1.'),
  exponents: (text) => text.replace(/(?<![\w"])0\.(\d)\b/g, '$1E-1'),
};

test('the three samples are one model', async () => {
  const [first, ...others] = await Promise.all(SAMPLES.map((name) => readFile(samplePath(name))));
  for (const other of others)
    assert.deepEqual([other.findings, matrices(other.problem.model)], [[], matrices(modelOf(first))]);
});

for (const [how, save] of Object.entries(SAVED_AS)) {
  test(`files saved with ${how} give the same result`, async (t) => {
    const folder = scratch(t);
    const saved = (name, text) => {
      fs.writeFileSync(path.join(folder, name), save(text));
      return path.join(folder, name);
    };
    for (const [name, plain] of [
      ...[...SAMPLES, 'pump.rddl'].map((name) => [name, sampleText(name)]),
      ['tiger.fpomdp', TIGER],
    ]) {
      const text = plain.replace(/worn|left/g, 'usé').replace(/loud|right/g, 'cœur');
      assert.deepEqual(modelOf(await readFile(saved(name, text))), modelOf(await readModel(name, text)), name);
    }
    const tiger = await exampleModel('tiger');
    for (const name of ['tiger-sparse.policy', 'tiger-braces.policy', 'tiger.alpha']) {
      if (name === 'tiger.alpha') saved('tiger.pg', sampleText('tiger.pg'));
      assert.deepEqual(
        await importPolicy(saved(name, sampleText(name)), tiger),
        await importPolicy(samplePath(name), tiger),
        name,
      );
    }
  });
}

test('names may be in any script', async () => {
  for (const name of SAMPLES) {
    const model = modelOf(
      await readModel(name, sampleText(name).replaceAll('repair', '修理').replaceAll('wait', 'ждать')),
    );
    assert.deepEqual(
      model.actions.map((action) => action.name),
      ['run', '修理', 'ждать'],
    );
  }
});

test('an XML declaration is believed only where the bytes are not UTF-8', () => {
  const declared = (encoding, bytes) =>
    decodeText(Buffer.concat([Buffer.from(`<?xml version="1.0" encoding="${encoding}"?>`), Buffer.from(bytes)])).split(
      '>',
    )[1];
  assert.equal(declared('ISO-8859-1', 'é'), 'é');
  assert.equal(declared('UTF-16', 'é'), 'é');
  assert.equal(declared('UTF-8', [0xe9, 0x80]), 'é€');
  assert.equal(declared('windows-1251', [0xe9]), 'й');
  assert.equal(declared('no-such', [0xe9]), 'é');
});

test('a stray byte in a comment leaves the rest of a UTF-8 file as it is', () => {
  assert.equal(decodeText(Buffer.concat([Buffer.from('usé # '), Buffer.of(0x92)])), 'usé # \ufffd');
});

test('an empty file is called so', async () => {
  for (const name of SAMPLES) {
    assert.deepEqual(
      (await readModel(name, ' \n')).findings.map(({ message }) => message),
      ['The file is empty.'],
    );
  }
});

test("RDDL's options get a warning in every other format, and the model is read", async () => {
  for (const name of [...SAMPLES, 'pump.fpomdp']) {
    const reading = await readModel(name, sampleText(name), { domain: 'd.rddl', instance: 'i' });
    assert.deepEqual(modelOf(reading), modelOf(await readModel(name, sampleText(name))));
    assert.deepEqual(
      reading.findings.map(({ severity, message }) => `${severity}: ${message}`),
      ['domain', 'instance'].map((option) => `warning: --${option} has no effect: it is only for RDDL files.`),
    );
  }
});

test('what is not text is named', () => {
  assert.throws(() => decodeText(Uint8Array.of(0x1f, 0x8b, 8)), /gzip/);
  assert.throws(() => decodeText(Uint8Array.of(0xff, 0xfe, 0, 0, 65, 0, 0, 0)), /UTF-32/);
  assert.throws(() => decodeText(Uint8Array.of(1, 2, 0, 0, 3, 4)), /binary/);
  assert.equal(decodeText(new Uint8Array()), '');
});

test('the format is found by content, and failing that by the extension in any case', async () => {
  for (const [format, text] of [...SAMPLES.map((name) => [name.slice(5), sampleText(name)]), ['fpomdp', TIGER]]) {
    for (const name of ['model.txt', 'model', 'C:\\my.models\\a.POMDP']) assert.equal(detectFormat(name, text), format);
    assert.equal(detectFormat(`a.${format.toUpperCase()}`, ''), format);
  }
  assert.equal(detectFormat('a.sperseus', '/* unclosed'), 'spudd');
  assert.equal(detectFormat('a.fpomdp', 'discount: 1'), 'fpomdp');
  for (const text of ['', 'Dear reader:', '<html/>', '(defun x)']) assert.equal(detectFormat('a.txt', text), null);
  assert.equal((await readModel('a.txt', 'Dear reader:')).findings[0].code, 'unknown-format');
  assert.equal(modelOf(await readModel('C:\\models\\my pump.v2.TXT', sampleText('pump.spudd'))).name, 'my pump.v2');
});
