// Real VS Code, served to a browser on this machine, with the built extension in a profile of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { npmInstall } from './npm-install.js';
import { ROOT, runNode, VSIX } from './project.ts';

const HOME = join(ROOT, 'test', 'editor');
const PACKAGE = join(HOME, 'node_modules', 'code-server');
const START_LIMIT_MS = 120_000;

const QUIET_SETTINGS = {
  'chat.disableAIFeatures': true,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'git.enabled': false,
  'remote.autoForwardPorts': false,
  'telemetry.telemetryLevel': 'off',
  'workbench.enableExperiments': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
};

export interface CodeServer {
  /** Such as http://127.0.0.1:40000. */
  readonly origin: string;
  /** The open folder: a copy of the examples, removed by `stop`. */
  readonly workspace: string;
  /** The folder into which the extension is installed. */
  readonly extensions: string;
  /** The address that opens the workspace with one of its files. */
  urlFor(file: string): string;
  stop(): Promise<void>;
}

/**
 * code-server's own install script needs a shell, a C++ compiler and Kerberos headers, for native modules that an
 * editor does without. So no script runs, and the packages that it would install are installed here.
 */
export function installCodeServer(): void {
  runNode([join('scripts', 'install.js'), HOME], { env: { ...process.env, npm_config_ignore_scripts: 'true' } });
  const vscode = join(PACKAGE, 'lib', 'vscode');
  if (existsSync(join(vscode, 'node_modules', '.package-lock.json'))) return;
  npmInstall(vscode, ['--omit=dev', '--ignore-scripts', '--prefix', vscode]);
}

function createProfile(settings: object): string {
  const profile = mkdtempSync(join(tmpdir(), 'fpomdp-code-'));
  cpSync(join(ROOT, 'examples'), join(profile, 'models'), { recursive: true });
  mkdirSync(join(profile, 'data', 'User'), { recursive: true });
  writeFileSync(join(profile, 'data', 'User', 'settings.json'), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
  writeFileSync(join(profile, 'config.yaml'), 'auth: none\n');
  return profile;
}

async function announcedOrigin(output: NodeJS.ReadableStream): Promise<string> {
  const lines: string[] = [];
  for await (const line of createInterface({ input: output, signal: AbortSignal.timeout(START_LIMIT_MS) })) {
    const origin = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(line)?.[1];
    if (origin !== undefined) return origin;
    lines.push(line);
  }
  throw new Error(`code-server did not start.\n${lines.join('\n')}`);
}

export async function startCodeServer(settings: object = {}): Promise<CodeServer> {
  const profile = createProfile(settings);
  const workspace = join(profile, 'models');
  const extensions = join(profile, 'extensions');
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}', XDG_DATA_HOME: profile, VSCODE_IPC_HOOK_CLI: undefined };
  const program = [
    join(PACKAGE, 'out', 'node', 'entry.js'),
    `--config=${join(profile, 'config.yaml')}`,
    `--user-data-dir=${join(profile, 'data')}`,
    `--extensions-dir=${extensions}`,
  ];
  runNode([...program, '--install-extension', VSIX], { env, stdio: 'pipe' });
  const quiet = ['--disable-telemetry', '--disable-update-check', '--disable-workspace-trust', '--disable-proxy'];
  const server = spawn(process.execPath, [...program, '--bind-addr=127.0.0.1:0', ...quiet], {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const exited = once(server, 'exit');
  const stop = async (): Promise<void> => {
    server.kill();
    await exited;
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  };
  process.once('exit', () => server.kill());
  const origin = await announcedOrigin(server.stdout);
  server.stdout.resume();
  const urlFor = (file: string): string => {
    const folder = pathToFileURL(workspace).pathname;
    // The workspace's authority is the server's host. Under any other, the same file would be a second document.
    const uri = `vscode-remote://${new URL(origin).host}${folder}/${encodeURIComponent(file)}`;
    const payload = JSON.stringify([['openFile', uri]]);
    return `${origin}/?${new URLSearchParams({ folder: decodeURIComponent(folder), payload })}`;
  };
  return { origin, workspace, extensions, urlFor, stop };
}
