import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { openDirectory } from '../../src/index.js';

const FOLDER = new URL('../fixtures/inputs/', import.meta.url);

export const inputFile = (name: string): Buffer => readFileSync(new URL(name, FOLDER));
export const CASES = JSON.parse(inputFile('expected.json').toString());

/** Imports the files into an empty store. Its people have the keys that `expected.json` uses. */
export async function importAll(files: (string | Buffer)[], options = {}) {
  const directory = await openDirectory({ db: 'memory' });
  try {
    const reports = [];
    for (const file of files)
      reports.push(await directory.importFile({ content: { stream: Readable.from([Buffer.from(file)]) }, ...options }));
    const users = await Readable.from(directory.list('users', { status: 'ALL' })).toArray();
    const groups = [];
    for await (const { id, path } of directory.listGroups()) {
      const members = await Readable.from(directory.findAll({ id }, null)).toArray();
      groups.push({ name: path.join('/'), ids: members.map((member) => member.id) });
    }
    return { people: users.map((user) => describe(user, groups)), report: reports.at(-1) };
  } finally {
    await directory.close();
  }
}

function describe(user, groups) {
  const { emails, locations } = user;
  const sorted = (values) => values.filter(Boolean).sort();
  return {
    ...user,
    emails: sorted(emails.map(({ address }) => address)),
    phones: sorted(locations.flatMap(({ phones }) => phones ?? [])),
    cities: sorted(locations.map(({ city }) => city)),
    countries: sorted(locations.map(({ countryCode }) => countryCode?.toUpperCase())),
    streets: locations.map(({ street }) => street).join('\n'),
    groups: sorted(groups.filter(({ ids }) => ids.includes(user.id)).map(({ name }) => name)),
    emailOrganization: emails[0]?.organization,
  };
}
