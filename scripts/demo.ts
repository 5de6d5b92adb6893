// Opens real VS Code in the browser, with the extension and a copy of the examples.
import { spawn } from 'node:child_process';
import { installCodeServer, startCodeServer } from './code-server.ts';

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

installCodeServer();
const server = await startCodeServer();
const url = server.urlFor('factory.fpomdp');
console.log(`
VS Code is running at ${url}

It listens on 127.0.0.1 only, with no password. Ctrl-C stops it, and removes its copy of the examples:
${server.workspace}`);
const [opener, ...flags] = OPENERS[process.platform] ?? ['xdg-open'];
spawn(opener, [...flags, url], { stdio: 'ignore', detached: true })
  .on('error', () => console.log('\nOpen the address above in a browser.'))
  .unref();
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.stop());
