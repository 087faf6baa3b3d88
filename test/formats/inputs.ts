import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { openDirectory } from '../../src/index.js';

export const inputFile = (name: string, folder = 'inputs'): Buffer =>
  readFileSync(new URL(`../fixtures/${folder}/${name}`, import.meta.url));
export const casesIn = (folder: string) => JSON.parse(inputFile('expected.json', folder).toString());
export const CASES = casesIn('inputs');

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
    return { people: users.map((user) => describe(user, users, groups)), report: reports.at(-1) };
  } finally {
    await directory.close();
  }
}

function describe(user, users, groups) {
  const { emails, locations } = user;
  const sorted = (values) => values.filter(Boolean).sort();
  return {
    surname: null,
    birth: null,
    ...user,
    emails: sorted(emails.map(({ address }) => address)),
    phones: sorted(locations.flatMap(({ phones }) => phones ?? [])),
    cities: sorted(locations.map(({ city }) => city)),
    countries: sorted(locations.map(({ countryCode }) => countryCode?.toUpperCase())),
    streets: locations.map(({ street }) => street).join('\n'),
    groups: sorted(groups.filter(({ ids }) => ids.includes(user.id)).map(({ name }) => name)),
    managerName: users.find(({ id }) => id === user.manager?.id)?.fullName,
    emailOrganization: emails[0]?.organization,
  };
}
