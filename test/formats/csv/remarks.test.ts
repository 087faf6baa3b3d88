import { expect, it } from 'vitest';
import { importAll } from '../inputs.js';

const HEADER = 'Name,Email,Phone\n';
const IDA = 'Ida Kohl,ida@example.org,\n';

it.each([
  ['a total in another language', `${IDA}Totaal: 1,,\n`, ['Ida Kohl'], /"Totaal: 1" is taken for the foot/],
  ['a heading above the header again', `${IDA}Basses,,\n${HEADER}`, ['Ida Kohl'], /"Basses" is taken for a heading/],
  ['a word that may be a heading or a person', `${IDA}Basses,,\n`, ['Ida Kohl', 'Basses'], /"Basses" stands alone/],
])('says what it made of %s', async (_, rows, names, warning) => {
  const { people, report } = await importAll([HEADER + rows]);
  expect(people.map(({ fullName }) => fullName)).toEqual(names);
  expect(report.warnings.map(({ message }) => message)).toEqual([expect.stringMatching(warning)]);
});

it('keeps people who are named like a total, or have only a name', async () => {
  const { people, report } = await importAll([`${HEADER}Sum,,07700 900123\nSoma Reddy,,\n`]);
  expect(people.map(({ fullName }) => fullName)).toEqual(['Sum', 'Soma Reddy']);
  expect(report.warnings).toEqual([]);
});

it.each([
  ['House No.,Street', '4,High Street', '4 High Street'],
  ['Street,House No.', 'High Street,4', '4 High Street'],
  ['Huisnr.,Straat', '3,Kade', 'Kade 3'],
  ['Straße,Nr.', 'Hauptstr.,4a', 'Hauptstr. 4a'],
  ['Adres,Huisnummer,Toevoeging', 'Kade,3,bis', 'Kade 3 bis'],
  ['Street,Street number', '4 High Street,4', '4 High Street'],
  ['Address,Number', '4 High Street,07700 900123', '4 High Street'],
])('makes one street of %s', async (header, row, street) => {
  const { people } = await importAll([`Name,${header}\nIda Kohl,${row}\n`]);
  expect(people[0].locations[0].street).toBe(street);
});
