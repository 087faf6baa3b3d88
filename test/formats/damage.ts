import fc from 'fast-check';
import { expect } from 'vitest';
import type { ReadOptions } from '../../src/formats/record.js';
import { RolebookError } from '../../src/model/errors.js';
import { checkName } from '../../src/model/item/names.js';
import { Catalog } from '../../src/model/roles/catalog.js';
import { patchAttributes, patchGiven } from '../../src/model/roles/given.js';
import { chunksOf, collect } from './reading.js';

const BYTES = [
  ...'\0\r\n\t ;:,=\\".^@<>[]\x01\x85\xa0\xc3\xff',
  ...['\r\n ', '\xef\xbb\xbf', '\xed\xa0\x80', 'x'.repeat(600), '__proto__', 'constructor', 'null', '\\u0000'],
];
const catalog = new Catalog();

function expectAcceptable(reading): void {
  if (reading.kind === 'columns') return;
  expect(reading.line).toBeGreaterThan(0);
  expect(reading.message ?? '').not.toMatch(/\p{Cc}/u);
  const { roles = [], links = [], groups = [] } = reading;
  const own = reading.kind === 'person' ? [{ ...reading, type: 'user' }] : [];
  for (const { type, fields, attributes } of [...own, ...roles]) {
    expect([patchGiven(catalog.of({ type }), fields), patchAttributes(attributes)]).toEqual([fields, attributes]);
  }
  patchGiven(catalog.of({ type: 'user' }), { externalId: reading.key, description: reading.description });
  patchAttributes(reading.attributes ?? []);
  if (reading.kind === 'person' && !reading.origin.startsWith('archive')) expect(reading.fields.fullName).toBeTruthy();
  const names = [...[reading, ...roles, ...links].flatMap(({ name, user }) => [name ?? 'x', user ?? 'x']), ...groups];
  expect(names.map((name) => checkName(name, 'role'))).toEqual(names);
  expect(new Set(roles.map(({ type, name }) => `${type} ${name}`)).size).toBe(roles.length);
}

/**
 * Damages the files with `pieces`. Each must give records that the model accepts, or a refusal with its line, however its chunks fall.
 * `pack` wraps the damaged bytes in a file, and `share` is the part of the usual runs that is made.
 */
export async function expectSurvivesDamage(
  files: (string | Buffer)[],
  pieces: string[],
  options: ReadOptions,
  { pack = async (bytes: Buffer) => bytes, share = 1, edits: maxLength = 10 } = {},
): Promise<void> {
  const added = fc.array(fc.constantFrom(...BYTES, ...pieces), { maxLength: 3 });
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(99_999)), fc.oneof(fc.constant(0), fc.nat(30)), added), {
    maxLength,
  });
  const property = fc.asyncProperty(
    fc.constantFrom(...files),
    edits,
    fc.integer({ min: 1, max: 200 }),
    async (file, changes, chunkSize) => {
      let text = Buffer.from(file).toString('latin1');
      for (const [place, removed, inserted] of changes) {
        const at = place % (text.length + 1);
        text = text.slice(0, at) + inserted.join('') + text.slice(at + removed);
      }
      const bytes = await pack(Buffer.from(text, 'latin1'));
      const outcomeOf = (size?: number) => collect(chunksOf(bytes, size), options).catch((error) => error);
      const outcome = await outcomeOf();
      if (outcome instanceof RolebookError) expect(outcome.message).toMatch(/^(?:line \d+: |The file is )/);
      else if (outcome instanceof Error) throw outcome;
      else outcome.forEach(expectAcceptable);
      expect(await outcomeOf(chunkSize)).toEqual(outcome);
    },
  );
  await fc.assert(property, { seed: 1966, numRuns: Math.ceil(Number(process.env.FUZZ_RUNS ?? 300) * share) });
}
