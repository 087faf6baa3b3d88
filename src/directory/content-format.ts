import { RolebookError } from '../model/errors.js';
import type { Reader } from '../store/repository.js';

/**
 * The format of what the directory puts in a store of any kind: fields, settings, provenance and the log. A store of
 * someone else's has no migrations of ours, so a later version marks its changes here. Without the setting, it is 1.
 */
const CONTENT_FORMAT = 1;

export async function checkContentFormat(reader: Reader): Promise<void> {
  const [format = '1'] = await reader.settings(['format']);
  if (Number(format) <= CONTENT_FORMAT) return;
  throw new RolebookError(
    'BAD_USER_INPUT',
    `Cannot open the store: its contents have format ${format}, and this Rolebook reads up to ${CONTENT_FORMAT}. Upgrade Rolebook.`,
  );
}
