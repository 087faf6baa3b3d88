import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Reading } from '../../src/formats/record.js';
import { Catalog } from '../../src/model/catalog.js';
import { RolebookError } from '../../src/model/errors.js';
import { patchAttributes, patchGiven } from '../../src/model/given.js';
import { checkName } from '../../src/model/names.js';
import { user } from '../../src/model/roles/user.js';
import { chunksOf, collect } from './reading.js';
import { AGENT_EXPORT, DESKTOP_EXPORT, GROUP_EXPORT, PHONE_EXPORT } from './samples.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 500);
const FILE = Buffer.from(PHONE_EXPORT + GROUP_EXPORT + DESKTOP_EXPORT + AGENT_EXPORT).toString('latin1');
const PIECES = [
  ...'\0\r\n\t ;:,=\\".^@<>\x01\x85\xa0\xc3\xff',
  ...['\r\n ', '=\r\n', '=00', '%00', '\xef\xbb\xbf', '\xed\xa0\x80', 'x'.repeat(600), '__proto__', 'constructor'],
  ...[';CHARSET=shift_jis', ';CHARSET=cesu8', ';QUOTED-PRINTABLE', ';ENCODING=b', ';CC=', ';TYPE=X-', ';PREF='],
  ...['BEGIN:VCARD\n', 'END:VCARD', 'AGENT:\n', 'KIND:group\n', 'UID:', 'EMAIL:mailto:', 'TEL:tel:', 'ADR:', 'FN:'].map(
    (start) => `\n${start}`,
  ),
];

const edit = fc.record({
  at: fc.noBias(fc.nat(FILE.length)),
  removed: fc.oneof(fc.constant(0), fc.nat(40)),
  added: fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }),
});
const mutated = fc.array(edit, { maxLength: 12 }).map((edits) => {
  const text = edits.reduce((file, { at, removed, added }) => {
    return file.slice(0, at) + added.join('') + file.slice(at + removed);
  }, FILE);
  return Buffer.from(text, 'latin1');
});

async function outcome(bytes: Buffer, chunkSize?: number): Promise<Reading[]> {
  return collect(chunksOf(bytes, chunkSize)).catch((error) => {
    if (error instanceof RolebookError) return [];
    throw error;
  });
}

function expectAcceptable(reading: Reading): void {
  expect(reading.line).toBeGreaterThan(0);
  if (reading.kind === 'warning' || reading.kind === 'invalid') {
    expect(reading.message).not.toMatch(/\p{Cc}/u);
    return;
  }
  patchGiven(user, { externalId: reading.key });
  if (reading.kind === 'group') {
    expect(checkName(reading.name, 'collection')).toBe(reading.name);
    patchGiven(user, { description: reading.description });
    patchAttributes(reading.attributes ?? []);
    return;
  }
  for (const { type, name, fields, attributes } of [{ ...reading, type: 'user' }, ...reading.roles]) {
    expect(checkName(name, 'role')).toBe(name);
    expect(patchGiven(new Catalog().of({ type }), fields)).toEqual(fields);
    expect(patchAttributes(attributes)).toEqual(attributes);
  }
  for (const group of reading.groups) expect(checkName(group, 'collection')).toBe(group);
  expect(new Set(reading.roles.map(({ type, name }) => `${type} ${name}`)).size).toBe(reading.roles.length);
  expect(reading.fields.fullName).toBeTruthy();
}

it('yields only what the model accepts from a damaged file, however its chunks fall', { timeout: 0 }, async () => {
  const property = fc.asyncProperty(mutated, fc.integer({ min: 1, max: 200 }), async (bytes, chunkSize) => {
    const readings = await outcome(bytes);
    readings.forEach(expectAcceptable);
    expect(await outcome(bytes, chunkSize)).toEqual(readings);
  });
  await fc.assert(property, { seed: 1604, numRuns: RUNS });
});
