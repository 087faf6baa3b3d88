import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const COMMAND = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

/** Starts a Rolebook that holds the fictional people in memory, and gives its URL. It stops with this process. */
export async function startDemo(...flags: string[]): Promise<string> {
  const args = [COMMAND, 'serve', '--demo', '--db', 'memory', '--port', '0', '--log-level', 'warn', ...flags];
  const server = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  process.once('exit', () => server.kill());
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit());
  for await (const line of createInterface(server.stdout)) {
    const [url] = /http:\S+/.exec(line) ?? [];
    if (url) return url;
  }
  throw new Error('Rolebook did not start. Run "npm ci" in the root folder of the project first.');
}
