import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Runs a program to its end. Unlike a rejection, the result shows what it printed. */
export function execute(file, args, options) {
  return new Promise((resolve) => {
    execFile(file, args, options, (error, stdout, stderr) => resolve({ code: error ? error.code : 0, stdout, stderr }));
  });
}

export const tool = (name) => join(ROOT, 'node_modules/.bin', name);

/** What `tsc` finds wrong under `strict`, in these files and in the types that they import. */
export async function typeErrors(cwd, ...args) {
  const options = ['--ignoreConfig', '--strict', '--module', 'nodenext', '--target', 'es2022'];
  const { code, stdout, stderr } = await execute(tool('tsc'), [...options, ...args], { cwd });
  return code === 0 ? '' : `${code}: ${stdout}${stderr}`;
}
