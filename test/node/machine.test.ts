import assert from 'node:assert/strict';
import { test } from 'node:test';
import { affordableMegabytes, cpuQuota, megabytesAllowed, usableThreads } from '../../src/node/machine.ts';

const quotaIn = (groups, files) =>
  cpuQuota((path) => (path === '/proc/self/cgroup' ? groups : (files[path.replace('/sys/fs/cgroup/', '')] ?? '')));

test("the processor's quota is the least of all groups above the process, in both versions of cgroups", () => {
  assert.equal(quotaIn('', {}), Infinity);
  assert.equal(quotaIn('0::/\n', { 'cpu.max': 'max 100000\n' }), Infinity);
  assert.equal(quotaIn('0::/\n', { 'cpu.max': '150000 100000\n' }), 1.5);
  assert.equal(quotaIn('0::/a/b\n', { 'a/cpu.max': '200000 100000\n', 'a/b/cpu.max': '400000 100000\n' }), 2);
  const older = (quota) => ({ 'cpu/cpu.cfs_quota_us': `${quota}\n`, 'cpu/cpu.cfs_period_us': '100000\n' });
  assert.equal(quotaIn('4:memory:/docker/c\n3:cpu,cpuacct:/docker/c\n', older(50000)), 0.5);
  assert.equal(quotaIn('3:cpu,cpuacct:/\n', older(-1)), Infinity);
});

test('all that a job is allowed fits into a small container, and a large machine limits nothing', () => {
  for (const megabytes of [512, 1024, 2048]) {
    const machine = { cores: 64, megabytes };
    const threads = usableThreads(machine);
    assert.ok(megabytesAllowed(affordableMegabytes(threads, machine), threads + 1) <= megabytes);
  }
  assert.equal(usableThreads({ cores: 8, megabytes: 8192 }), 8);
  assert.ok(affordableMegabytes(8, { cores: 8, megabytes: 8192 }) > 4096);
});
