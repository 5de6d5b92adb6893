// A real Slurm of one node, which listens on 127.0.0.1 and keeps all its files in a folder of its own.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

const PATIENCE_MS = 180_000;
const PROGRAMS = ['munged', 'slurmctld', 'slurmd', 'sbatch', 'squeue', 'scontrol', 'scancel', 'sinfo'];
const PATH = [process.env.PATH, '/usr/sbin'].join(delimiter);

/** Why the cluster cannot run here, or false. */
export async function obstacle() {
  const missing = PROGRAMS.find((name) => !PATH.split(delimiter).some((folder) => existsSync(join(folder, name))));
  if (missing !== undefined) return `${missing} is not installed`;
  // The daemons listen on the address of the machine's name.
  const { address } = await lookup(hostname(), 4).catch(() => ({ address: null }));
  return address !== '127.0.0.1' && "this machine's name does not stand for 127.0.0.1";
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function configuration(folder, [controllerPort, nodePort], more) {
  const [host, { username }] = [hostname().split('.')[0], userInfo()];
  return `ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${username}
SlurmdUser=${username}
AuthInfo=socket=${folder}/munge.sock
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
MessageTimeout=60
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=${host} NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=${host} Default=YES State=UP
${more}
`;
}

/** Points this process, and those that it starts, at the cluster until the test ends. */
export async function startCluster(t, more = '') {
  const folder = mkdtempSync(join(tmpdir(), 'fpomdp-slurm-'));
  const log = join(folder, 'daemons.log');
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });
  writeFileSync(join(folder, 'slurm.conf'), configuration(folder, await freePorts(2), more));
  // Nothing of a cluster that this machine may belong to must reach the commands.
  for (const name of Object.keys(process.env))
    if (/^(SLURM|SBATCH|SQUEUE|SCANCEL)_/.test(name)) delete process.env[name];
  Object.assign(process.env, { PATH, SLURM_CONF: join(folder, 'slurm.conf') });

  const daemons = [];
  const output = openSync(log, 'a');
  const launch = (program, ...args) => {
    const daemon = spawn(program, args, { cwd: folder, stdio: ['ignore', output, output] });
    daemons.unshift({ daemon, ended: once(daemon, 'exit') });
  };
  const ask = async (program, ...args) => (await promisify(execFile)(program, args)).stdout.trim();
  const until = async (what, holds) => {
    for (const endsAt = Date.now() + PATIENCE_MS; !(await holds()); await sleep(250)) {
      if (Date.now() > endsAt || daemons.some(({ daemon }) => daemon.exitCode !== null))
        throw new Error(`Waited in vain for ${what}.\n${readFileSync(log, 'utf8')}`);
    }
  };
  t.after(async () => {
    spawnSync('scancel', ['--partition=all'], { timeout: 5000 });
    for (const { daemon, ended } of daemons) {
      daemon.kill('SIGKILL');
      await ended;
    }
    rmSync(folder, { recursive: true, force: true });
  });

  const mungeFiles = { 'key-file': 'key', socket: 'sock', 'pid-file': 'pid', 'seed-file': 'seed' };
  launch('munged', '-F', '-f', ...Object.entries(mungeFiles).map(([flag, end]) => `--${flag}=${folder}/munge.${end}`));
  await until('munged', () => existsSync(join(folder, 'munge.sock')));
  launch('slurmctld', '-D');
  launch('slurmd', '-D');
  await until('the node', async () => (await ask('sinfo', '--noheader', '--format=%T').catch(() => '')) === 'idle');
  const queue = async () => (await ask('squeue', '--noheader', '--array', '--format=%i')).split('\n').filter(Boolean);
  const drained = (left = 0) => until('jobs to end', async () => (await queue()).length === left);
  return { ask, queue, drained };
}
