import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The built command of a checkout. */
export const mainOf = (checkout: string): string => resolve(checkout, 'dist/cli/main.js');

export const MAIN: string = mainOf(fileURLToPath(new URL('..', import.meta.url)));

const REPORT_PEAK =
  'data:text/javascript,process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS, "cpu", process.cpuUsage().user + process.cpuUsage().system))';

export interface Cost {
  readonly seconds: number;
  /** Of the command's own process, without a database server's. A busy machine disturbs it less than `seconds`. */
  readonly cpuSeconds: number;
  readonly megabytes: number;
  readonly output: string;
}

/** Runs this checkout's command to its end. */
export function rolebook(...args: string[]): Cost {
  return runCommand(MAIN, args);
}

/** Runs a built command to its end. The memory is its peak resident size. */
export function runCommand(main: string, args: readonly string[]): Cost {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT_PEAK, main, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`rolebook ${args.join(' ')} failed: ${stderr}`);
  return {
    seconds: (performance.now() - start) / 1000,
    cpuSeconds: Number(/cpu (\d+)/.exec(stderr)?.[1]) / 1e6,
    megabytes: Number(/peak (\d+)/.exec(stderr)?.[1]) / 1000,
    output: stdout,
  };
}

export function workFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'rolebook-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function machine(): string {
  return `${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}`;
}
