// Child processes that keep to their cores, and end with this one.
import { type ChildProcess, type StdioOptions, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';

const running = new Set<ChildProcess>();
process.prependListener('exit', () => {
  for (const child of running) child.kill('SIGKILL');
});
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));

export function spawnPinned(cores: string, command: readonly string[], stdio: StdioOptions): ChildProcess {
  const child = spawn('taskset', ['-c', cores, ...command], { stdio, env: { ...process.env, NODE_ENV: 'production' } });
  running.add(child);
  return child.on('exit', () => running.delete(child));
}

/** The resident memory of a process and its children, without mapped files. */
export function megabytesOf(pid: number | undefined): number {
  const kibibytes = Number(/RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]);
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
  return [...children].reduce((sum, child) => sum + megabytesOf(Number(child)), (kibibytes * 1024) / 1e6);
}
