// Preloaded into a measured Node process, to tell its parent its peak memory in kilobytes.
const { existsSync, readFileSync, writeSync } = require('node:fs');

// On Linux, maxRSS starts from the size of the parent.
function peak() {
  if (!existsSync('/proc/self/status')) return String(process.resourceUsage().maxRSS);
  return /^VmHWM:\s*(\d+)/m.exec(readFileSync('/proc/self/status', 'utf8'))[1];
}

if (require('node:worker_threads').isMainThread) process.on('exit', () => writeSync(3, peak()));
