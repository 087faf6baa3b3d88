import fc from 'fast-check';
import { expect, it } from 'vitest';
import { writeArchive } from '../../../src/formats/archive/write.js';
import { awkward, awkwardName, awkwardPeople, exported, kept, role, write } from '../csv/exported.js';
import { read } from '../reading.js';

const RUNS = { seed: 2003, numRuns: Number(process.env.FUZZ_RUNS ?? 100) };

it('writes given fields in their Perl spellings, and names what it leaves out', async () => {
  const roles = [role('location', 'home', { poBox: '7', phones: ['1', '2'], street: 'a\nb' }), role('system', 'pc')];
  const { text, leftOut } = await write(writeArchive, [
    exported('ada', { firstName: 'Ada' }, { roles }),
    { kind: 'collection', type: 'system', name: 'systems', roles: [role('system', 'hub', { os: 'BSD' })] },
    { kind: 'collection', type: 'location', name: 'offices', roles: [] },
  ]);
  expect(text).toBe(String.raw`# Exported by Rolebook
tabstop = 8

user ada
   firstname Ada
   external_id key of ada
   location home
      pobox 7
      phone 1
      phone 2
      street = "a\nb"
   system pc
      name pc

system hub
   os BSD
`);
  expect(leftOut).toEqual(['named collections of the type location']);
});

it('reads back people exactly, whatever their text holds', { timeout: 0 }, async () => {
  const property = fc.asyncProperty(awkwardPeople(awkward), async (all) => {
    expect((await read((await write(writeArchive, all)).text)).map(kept)).toEqual(all.map(kept));
  });
  await fc.assert(property, RUNS);
});

it('reads back lists and links, whatever their names hold', { timeout: 0 }, async () => {
  const property = fc.asyncProperty(awkwardName, awkwardName, awkward, async (user, name, description) => {
    const link = { user, type: 'email', name };
    const list = { kind: 'collection', type: 'email', name, description };
    const { text } = await write(writeArchive, [{ ...list, roles: [role('email', name, {}, { link })] }]);
    expect(await read(text)).toMatchObject([{ ...list, links: [link] }]);
  });
  await fc.assert(property, RUNS);
});
