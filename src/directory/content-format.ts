import { RolebookError } from '../model/errors.js';
import type { Reader } from '../store/repository.js';

/**
 * The version of what the directory puts in any store: fields, settings, provenance and the log. Third-party stores do
 * not run our SQL migrations, so a release that changes the content raises this setting, which defaults to 1.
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
