import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { open } from '../../support/stores.js';
import { inputFile } from '../inputs.js';

/** A backup that release 1 wrote after it had imported the three files below. */
const BACKUP = new URL('../../fixtures/misread-by-release-1.jsonl', import.meta.url);

it.each([
  ['club.csv', 'ida@example.org', ['Tom Beck']],
  ['workspace.csv', '+44 20 7946 0011', []],
  ['csvde.csv', 'Ida', []],
])('corrects the person whom release 1 made of %s and named %s', async (fileName, name, dropped) => {
  const api = await open('memory');
  await api.directory.importFile(createReadStream(BACKUP), {});
  const before = await api.userNames();
  await api.directory.importFile(Readable.from([inputFile(fileName)]), { fileName });
  expect(await api.userNames()).toEqual([...before, ...dropped]);
  expect(await api.ask(`{ user(name: "${name}") { fullName } }`)).toEqual({ user: { fullName: 'Ida Kohl' } });
});
