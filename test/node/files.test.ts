import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { readTextFile, writeTextFile, writeTextFiles } from '../../src/node/files.ts';
import { scratch } from '../support/files.ts';

test('a file that cannot be read says why', (t) => {
  const folder = scratch(t);
  const file = path.join(folder, 'a.pomdp');
  assert.throws(() => readTextFile(file), {
    name: 'FileError',
    message: `Cannot read ${file}. There is no such file.`,
  });
  assert.throws(() => readTextFile(folder), /It is a folder/);
  fs.writeFileSync(file, '');
  fs.truncateSync(file, 2 ** 26 + 1);
  const reads = t.mock.method(fs, 'readSync');
  assert.throws(() => readTextFile(file), /larger than the limit of 64 MB/);
  assert.equal(reads.mock.callCount(), 0);
  t.mock.method(fs, 'openSync', () => assert.fail(Object.assign(new Error(), { code: 'EACCES' })), { times: 1 });
  assert.throws(() => readTextFile(file), /Permission is denied/);
});

test('nothing is overwritten unasked, and a failed write leaves the old file whole', (t) => {
  const folder = scratch(t);
  const [file, other] = ['a.txt', 'b.txt'].map((name) => path.join(folder, name));
  const contents = () =>
    fs.readdirSync(folder).map((name) => `${name}: ${fs.readFileSync(path.join(folder, name), 'utf8')}`);
  writeTextFile(file, 'old');
  assert.throws(() => writeTextFile(file, 'new'), { name: 'FileExistsError' });
  assert.throws(
    () =>
      writeTextFiles([
        { path: other, text: 'new' },
        { path: file, text: 'new' },
      ]),
    { name: 'FileExistsError' },
  );
  assert.throws(() => writeTextFile(path.join(folder, 'no', 'a.txt'), ''), /Its folder does not exist/);
  assert.throws(() => writeTextFile(folder, '', { overwrite: true }), /It is a folder/);
  t.mock.method(fs, 'fsyncSync', () => assert.fail(Object.assign(new Error(), { code: 'ENOSPC' })), { times: 1 });
  assert.throws(() => writeTextFile(file, 'new', { overwrite: true }), /The disk is full/);
  assert.deepEqual(contents(), ['a.txt: old']);
  writeTextFile(file, 'new', { overwrite: true });
  assert.deepEqual(contents(), ['a.txt: new']);
});

test('a file that appears during the write is kept, and hard links are not needed', (t) => {
  const folder = scratch(t);
  const [file, other] = ['a.txt', 'b.txt'].map((name) => path.join(folder, name));
  t.mock.method(fs, 'fsyncSync', () => fs.writeFileSync(file, 'theirs'), { times: 1 });
  assert.throws(() => writeTextFile(file, 'ours'), { name: 'FileExistsError' });
  t.mock.method(fs, 'linkSync', () => assert.fail(Object.assign(new Error(), { code: 'EPERM' })), { times: 1 });
  writeTextFile(other, 'ours');
  assert.deepEqual(
    [file, other].map((name) => readTextFile(name)),
    ['theirs', 'ours'],
  );
});

test('on Windows, a file that another program holds is replaced once it lets go', (t) => {
  const file = path.join(scratch(t), 'held.txt');
  fs.writeFileSync(file, 'old');
  t.mock.property(process, 'platform', 'win32');
  t.mock.method(Atomics, 'wait', () => 'timed-out');
  const { renameSync } = fs;
  let refusals = Infinity;
  t.mock.method(fs, 'renameSync', (...paths) => {
    if (refusals-- > 0) throw Object.assign(new Error('held'), { code: 'EPERM' });
    renameSync(...paths);
  });
  assert.throws(() => writeTextFile(file, 'new', { overwrite: true }), /Another program is using it/);
  assert.deepEqual([fs.readFileSync(file, 'utf8'), fs.readdirSync(path.dirname(file))], ['old', ['held.txt']]);
  refusals = 3;
  writeTextFile(file, 'new', { overwrite: true });
  assert.equal(fs.readFileSync(file, 'utf8'), 'new');
});

test('a replaced file keeps its permissions and the links to it', { skip: process.platform === 'win32' }, (t) => {
  const folder = scratch(t);
  const [file, link] = ['a.txt', 'link.txt'].map((name) => path.join(folder, name));
  fs.writeFileSync(file, 'old', { mode: 0o600 });
  fs.symlinkSync(file, link);
  writeTextFile(link, 'new', { overwrite: true });
  assert.deepEqual(
    [readTextFile(file), fs.statSync(file).mode & 0o777, fs.lstatSync(link).isSymbolicLink()],
    ['new', 0o600, true],
  );
});
