import { statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { ExportOptions } from '../../directory/index.js';
import { OWNER } from '../../directory/index.js';
import { RolebookError } from '../../model/errors.js';
import { user } from '../../model/roles/user.js';
import { kindOfStore } from '../../store/open-repository.js';
import { fileError } from '../file-errors.js';
import { openExistingStore, type StoreArguments } from '../store.js';
import { replaceFile } from './output-file.js';
import { Progress } from './progress.js';

interface Options extends StoreArguments, Pick<ExportOptions, 'format' | 'baseDn' | 'vcardVersion'> {
  readonly group?: string;
  readonly output?: string;
}

const PIECE_LENGTH = 64 * 1024;

export async function exportTo({ db, config, group, output: named, ...options }: Options): Promise<void> {
  const output = named === '-' ? undefined : named;
  const directory = await openExistingStore({ db, config });
  const view = directory.as(OWNER);
  const total =
    group === undefined && process.stderr.isTTY ? await (await view.lists.all(user, {})).totalCount() : undefined;
  const progress = new Progress(output ?? '', total, (people) => `${people} people`);
  try {
    const files = kindOfStore(db) === 'sqlite' ? [db, `${db}-wal`, `${db}-shm`] : [];
    if (output !== undefined && files.some((file) => isSameFile(output, file))) {
      throw new RolebookError(
        'BAD_USER_INPUT',
        `Cannot write ${output}: it is the store itself. Pick another --output.`,
      );
    }
    const pieces = gathered(
      view.exportFile({
        ...options,
        group,
        onWarning: (message) => progress.say(`warning: ${message}`),
        // A bar between the lines of the export would garble both.
        onProgress: output === undefined && process.stdout.isTTY ? undefined : (people) => progress.show(people),
      }),
    );
    await (output === undefined ? pipeline(pieces, process.stdout, { end: false }) : replaceFile(output, pieces));
  } catch (error) {
    // The reader, such as `head`, has had enough.
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE')
      throw fileError('write', output ?? 'to standard output', error);
  } finally {
    progress.clear();
    await directory.close();
  }
}

function isSameFile(left: string, right: string): boolean {
  const [one, other] = [left, right].map((path) => statSync(path, { throwIfNoEntry: false }));
  return one !== undefined && one.ino === other?.ino && one.dev === other.dev;
}

/** Joins small pieces, so that each write is worth its cost. */
async function* gathered(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let text = '';
  for await (const piece of pieces) {
    text += piece;
    if (text.length < PIECE_LENGTH) continue;
    yield text;
    text = '';
  }
  yield text;
}
