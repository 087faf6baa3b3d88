import { randomBytes } from 'node:crypto';
import { createWriteStream, rmSync, writeFileSync } from 'node:fs';
import { chmod, open, realpath, rename, stat, writeFile } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Personal data: a new file is for its owner's eyes only. */
const PRIVATE = 0o600;

/** Writes a file whole or not at all: a failure or a signal leaves what was there. */
export async function replaceFile(path: string, pieces: AsyncIterable<string>): Promise<void> {
  const before = await stat(path).catch(() => undefined);
  // A pipe or a device must be written to, not replaced.
  if (before && !before.isFile()) return pipeline(pieces, createWriteStream(path));

  const target = before ? await realpath(path) : path;
  const partial = `${target}.${randomBytes(4).toString('hex')}.partial`;
  const discard = (): void => rmSync(partial, { force: true });
  const onSignal = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  // Listening begins before the file exists, and it is made at once, so that no signal can come in between.
  for (const signal of SIGNALS) process.once(signal, onSignal);
  try {
    writeFileSync(partial, '', { flag: 'wx', mode: PRIVATE });
    await fill(partial, pieces);
    if (before) await chmod(partial, before.mode);
    await rename(partial, target);
  } finally {
    discard();
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}

async function fill(path: string, pieces: AsyncIterable<string>): Promise<void> {
  const file = await open(path, 'r+');
  try {
    await writeFile(file, pieces);
    await file.sync();
  } finally {
    await file.close();
  }
}
