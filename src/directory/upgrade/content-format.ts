import { badInput } from '../../model/errors.js';
import type { Reader, Writer } from '../../store/repository.js';
import { readTypeRecords, writeTypeRecords } from '../own-types/type-records.js';

/**
 * The version of what the directory puts in any store: fields, settings, provenance and the log. Third-party stores do
 * not run our SQL migrations, so a release that changes the content raises this setting, which defaults to 1.
 */
const CONTENT_FORMAT = 2;

/** Throws if the contents are of a later format. */
export async function hasCurrentFormat(reader: Reader): Promise<boolean> {
  const [format = '1'] = await reader.settings(['format']);
  if (Number(format) <= CONTENT_FORMAT) return Number(format) === CONTENT_FORMAT;
  throw badInput(
    `Cannot open the store: its contents have format ${format}, and this Rolebook reads up to ${CONTENT_FORMAT}. Upgrade Rolebook.`,
  );
}

export async function setCurrentFormat(writer: Writer): Promise<void> {
  await writer.setSetting('format', String(CONTENT_FORMAT));
  // This adds the record that stops the writes of an earlier release.
  await writeTypeRecords(writer, await readTypeRecords(writer));
}
