import fc from 'fast-check';
import { expect } from 'vitest';
import type { Reading } from '../../../src/formats/record.js';
import { Catalog } from '../../../src/model/catalog.js';
import { RolebookError } from '../../../src/model/errors.js';
import { patchAttributes, patchGiven } from '../../../src/model/given.js';
import { checkName } from '../../../src/model/names.js';
import { user } from '../../../src/model/roles/user.js';
import { chunksOf, collect } from '../reading.js';

const ODD_BYTES = [
  ...'\0\r\n\t ;:,=\\".^@<>[]\x01\x85\xa0\xc3\xff',
  ...['\r\n ', '\xef\xbb\xbf', '\xed\xa0\x80', 'x'.repeat(600), '__proto__', 'constructor', 'null', '\\u0000'],
];

function mutationsOf(sample: string, pieces: string[]) {
  const file = Buffer.from(sample).toString('latin1');
  const edit = fc.record({
    at: fc.noBias(fc.nat(file.length)),
    removed: fc.oneof(fc.constant(0), fc.nat(40)),
    added: fc.array(fc.constantFrom(...ODD_BYTES, ...pieces), { maxLength: 3 }),
  });
  return fc.array(edit, { maxLength: 12 }).map((edits) => {
    const text = edits.reduce((before, { at, removed, added }) => {
      return before.slice(0, at) + added.join('') + before.slice(at + removed);
    }, file);
    return Buffer.from(text, 'latin1');
  });
}

async function outcome(bytes: Buffer, chunkSize?: number): Promise<Reading[]> {
  return collect(chunksOf(bytes, chunkSize)).catch((error) => {
    if (error instanceof RolebookError) return [];
    throw error;
  });
}

function expectAcceptable(reading: Reading): void {
  if (reading.kind === 'columns' || reading.kind === 'collection') throw new Error(`Unexpected ${reading.kind}`);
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

/** Damages the sample at random, and expects only what the model accepts, however the file's chunks fall. */
export async function fuzz(sample: string, pieces: string[], numRuns: number): Promise<void> {
  const chunkSizes = fc.integer({ min: 1, max: 200 });
  const property = fc.asyncProperty(mutationsOf(sample, pieces), chunkSizes, async (bytes, chunkSize) => {
    const readings = await outcome(bytes);
    readings.forEach(expectAcceptable);
    expect(await outcome(bytes, chunkSize)).toEqual(readings);
  });
  await fc.assert(property, { seed: 1604, numRuns });
}
