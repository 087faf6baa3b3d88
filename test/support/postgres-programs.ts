// The PostgreSQL that is installed on this machine, for the tests and the benchmarks.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

/** Debian and Ubuntu keep the server's programs off the PATH, in a folder here for each version. */
const DEBIAN = '/usr/lib/postgresql';

/** The path of one of the server's programs. All come from the folder of the first `initdb` that is found. */
export function postgresProgram(name: string): string {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((one, other) => Number(other) - Number(one)) : [];
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...versions.map((one) => join(DEBIAN, one, 'bin'))];
  const initdb = folders.map((folder) => join(folder, 'initdb')).find((path) => existsSync(path));
  if (initdb) return join(dirname(realpathSync(initdb)), name);
  throw new Error(
    'This needs PostgreSQL 15 or later, and its initdb is not on the PATH. Install it, such as with "apt install postgresql". It need not be running.',
  );
}

/** The programs refuse to run as root, so then they run as `nobody`. */
export function serverAccount(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string): number => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}
