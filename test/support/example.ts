import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';

/** Runs `npm start` in an example's folder, and waits for the URL that it prints. */
export async function startExample(name, args = [], env = {}) {
  const cwd = fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));
  const { NODE_ENV: _, ...inherited } = process.env;
  // In a process group of its own, which is stopped as a terminal would stop it.
  const child = spawn('npm', ['start', '--', ...args], { cwd, env: { ...inherited, ...env }, detached: true });
  const ended = once(child, 'close');
  let output = '';
  const url = await new Promise((resolve, reject) => {
    child.stderr.on('data', (text) => (output += text));
    child.stdout.on('data', (text) => {
      output += text;
      const found = /(?:gateway|app) is at (http:\S+)\n/.exec(stripVTControlCharacters(output));
      if (found) resolve(found[1]);
    });
    ended.then(() => reject(new Error(`The example ended: ${output}`)));
  });
  const stop = async () => {
    process.kill(-child.pid, 'SIGINT');
    await ended;
  };
  return { url, stop };
}

/** Posts a query with headers that `fetch` would not send as given, and gives the response without its body. */
export async function postWith(url, headers) {
  const asked = request(url, { method: 'POST', headers: { 'content-type': 'application/json', ...headers } });
  const [response] = await once(asked.end('{ "query": "{ users { totalCount } }" }'), 'response');
  return response.resume();
}
