import { it } from 'vitest';
import { writeLdif } from '../../../src/formats/ldif/write/writer.js';
import { expectSurvivesDamage } from '../damage.js';
import { ADA, write } from '../vcard/exporting.js';
import { ADDRESS_BOOK, SERVER_DUMP } from './samples.js';

const PIECES = [
  ...['::', ':<', '\n\n', '$', '#', '+', '\\00', '\\ff', ';binary', ';lang-x', ';parameters', 'AA==', '/w=='],
  ...['dn: ', 'dn:: ', 'version: ', 'changetype: ', 'member: ', 'entryUUID: ', 'objectClass: group', 'c: '].map(
    (start) => `\n${start}`,
  ),
];

it('yields only what the model accepts from a damaged LDIF file', { timeout: 0 }, async () => {
  await expectSurvivesDamage([SERVER_DUMP + ADDRESS_BOOK + (await write(writeLdif, [ADA]))], PIECES, {
    format: 'ldif',
  });
});
