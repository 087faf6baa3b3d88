import { onTestFinished } from 'vitest';
import { openDirectory } from '../../src/index.js';
import { newStore } from './stores.js';

export const SECRET_KEY = 'a'.repeat(64);

export const ada = {
  name: 'ada',
  surname: 'Quill',
  dateOfBirth: '1980-04-05',
  emails: [
    { name: 'home', address: 'ada@home.example.org' },
    { name: 'work', address: 'ada@example.org', attributes: [{ key: 'desk', values: ['7'] }] },
  ],
  locations: [{ name: 'home', street: 'Kade 1', city: 'Delft', countryCode: 'nl', phones: ['015 555 0142'] }],
  systems: [{ name: 'laptop', password: 'correct horse' }],
};

/** A directory from the package's entry point, with Ada in it. It is closed when the test ends. */
export async function openWithAda(store = 'memory', options = {}) {
  const directory = await openDirectory({ db: newStore(store), secretKey: SECRET_KEY, ...options });
  onTestFinished(() => directory.close());
  await directory.createUser(ada);
  return directory;
}

export async function all(stream) {
  const found = [];
  for await (const each of stream) found.push(each);
  return found;
}

export const namesIn = async (stream) => (await all(stream)).map(({ name }) => name);
