// Loaded into a server with --import, it answers each message from the parent with what the process is using.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc');
  process.on('message', ({ collect }) => {
    if (collect) collectGarbage();
    const { user, system } = process.cpuUsage();
    process.send({
      ...process.memoryUsage(),
      peakRss: process.resourceUsage().maxRSS * 1024,
      cpuMs: (user + system) / 1000,
      timers: process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length,
      threads: collect ? process.report.getReport().workers.length : null,
    });
  });
  process.channel.unref();
}
