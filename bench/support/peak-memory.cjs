// Preloaded into a measured Node process, to tell its parent its peak memory in kilobytes.
const { writeSync } = require('node:fs');

if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS)));
}
