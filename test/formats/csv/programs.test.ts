import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { attributesOf, people, read, rolesOf, warnings } from '../reading.js';
import { GERMAN_OUTLOOK, GOOGLE, OLD_GOOGLE, OUTLOOK, THUNDERBIRD } from './samples.js';

it("reads Google's layout, with its lists, preferred marks and labels", async () => {
  const readings = await read(GOOGLE);
  const [ada] = people(readings);
  expect(warnings(readings)).toEqual([]);
  expect(ada).toMatchObject({ line: 2, name: 'Ada K. Vermeer', groups: ['Chess, Mondays'], origin: 'csv google' });
  expect(ada.fields.dateOfBirth).toBe('--04-05');
  expect(rolesOf(ada, 'email')).toMatchObject([
    { name: 'work', address: 'w@example.org' },
    { name: 'home', address: 'a@example.org' },
    { name: 'home 2', address: 'b@example.org' },
  ]);
  expect(rolesOf(ada, 'location')).toEqual([
    { name: 'home', street: 'Kade 3', city: 'Delft', postalCode: '02611' },
    { name: 'work', faxes: ['020 3'], organization: 'Acme' },
    { name: 'mobile', phones: ['06 1', '06 2'] },
  ]);
  expect(attributesOf(ada)).toMatchObject({ title: ['Chief'], url: ['https://example.org/'], Shoe: ['42'] });
});

it("reads Google's older layout, with two addresses side by side", async () => {
  const [bo] = people(await read(OLD_GOOGLE));
  expect(bo).toMatchObject({ name: 'Bo de Wit', groups: ['Family', 'Choir'] });
  expect(rolesOf(bo, 'email')).toEqual([{ name: 'other', address: 'bo@example.org' }]);
  expect(rolesOf(bo, 'location')).toEqual([
    { name: 'home', street: 'Kade 3', city: 'Delft' },
    { name: 'home 2', street: 'Dijk 4', city: 'Gouda' },
    { name: 'work', organization: 'Acme' },
  ]);
});

it("reads Outlook's categories, and drops its placeholders", async () => {
  const [cy] = people(await read(OUTLOOK));
  expect(cy).toMatchObject({ groups: ['Red', 'Sales, East'], origin: 'csv outlook' });
  expect(cy.fields).toEqual({ courtesy: 'Dr.', firstName: 'Cy', surname: 'Noor', fullName: 'Cy Noor' });
  expect(attributesOf(cy)).toEqual({ title: ['Chief'] });
  expect(rolesOf(cy, 'email').map(({ address }) => address)).toEqual(['cy@example.org', 'noor@example.org']);
  expect(rolesOf(cy, 'location')).toEqual([
    { name: 'work', street: 'Kade 3\nUnit 2', city: 'Delft', faxes: ['020 3'], organization: 'Acme' },
    { name: 'home', phones: ['010 1', '010 2'] },
  ]);
});

it('reads German Outlook in windows-1252, with a short row', async () => {
  const [person] = people(await read(iconv.encode(GERMAN_OUTLOOK, 'windows-1252')));
  expect(person).toMatchObject({ name: 'Jördis Müller', groups: ['Büro', 'Chor'], attributes: [] });
  expect(Object.keys(person.fields)).toEqual(['courtesy', 'firstName', 'surname', 'fullName']);
  expect(rolesOf(person, 'email')).toHaveLength(2);
  expect(rolesOf(person, 'location')).toEqual([
    { name: 'work', street: 'Große Straße 1', postalCode: '01067' },
    { name: 'other', city: 'Köln' },
    { name: 'home', phones: ['0351 1'] },
    { name: 'mobile', phones: ['0171 2'] },
  ]);
});

it("reads Thunderbird's primary email, and its birthday in three columns", async () => {
  const [di, ed] = people(await read(THUNDERBIRD));
  expect(di).toMatchObject({ name: 'Di O.', fields: { dateOfBirth: '1966-04-05' }, origin: 'csv thunderbird' });
  expect(rolesOf(di, 'email').map(({ address }) => address)).toEqual(['di@example.org', 'd2@example.org']);
  expect(rolesOf(di, 'location')[0]).toEqual({ name: 'home', street: 'Kade 3\nUnit 2', postalCode: '02611' });
  expect(attributesOf(di)).toEqual({ 'Custom 1': ['left-handed'] });
  expect(ed.fields.dateOfBirth).toBe('--12-03');
});
