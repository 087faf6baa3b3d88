import { it } from 'vitest';
import { writeVcard } from '../../../src/formats/vcard/write/writer.js';
import { expectSurvivesDamage } from '../damage.js';
import { AGENT_EXPORT, DESKTOP_EXPORT, GROUP_EXPORT, PHONE_EXPORT } from '../samples.js';
import { ADA, write } from './exporting.js';

const PIECES = [
  ...['=\r\n', '=00', '%00'],
  ...[';CHARSET=shift_jis', ';CHARSET=cesu8', ';QUOTED-PRINTABLE', ';ENCODING=b', ';CC=', ';TYPE=X-', ';PREF='],
  ...['BEGIN:VCARD\n', 'END:VCARD', 'AGENT:\n', 'KIND:group\n', 'UID:', 'EMAIL:mailto:', 'TEL:tel:', 'ADR:', 'FN:'].map(
    (start) => `\n${start}`,
  ),
];

it('yields only what the model accepts from a damaged vCard file', { timeout: 0 }, async () => {
  const own = await write(writeVcard, [ADA]);
  await expectSurvivesDamage([PHONE_EXPORT + GROUP_EXPORT + DESKTOP_EXPORT + AGENT_EXPORT + own], PIECES, {
    format: 'vcard',
  });
});
