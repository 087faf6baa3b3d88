import { buffer } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { workbookOf } from '../../../src/formats/xlsx/write.js';
import { openDirectory } from '../../../src/index.js';
import { open } from '../../support/stores.js';
import { importAll } from '../inputs.js';

const ODD = ['=1+1', "'=1+1", '+31 20 555', '007', 'a\vb _x0041_ <&>', 'one\ntwo', '"quoted"\tand tab'];

async function withStaff() {
  const directory = await openDirectory({ db: 'memory' });
  onTestFinished(() => directory.close());
  const attributes = ODD.map((value, index) => ({ key: `odd ${index}`, values: [value] }));
  await directory.createUser({ name: 'tom', firstName: 'Tom', surname: 'Beck', attributes, active: false });
  await directory.createUser({
    ...{
      name: 'ida',
      jobTitle: 'Buyer',
      department: 'Sales',
      organization: 'Acme',
      manager: { path: ['users', 'tom'] },
    },
    locations: [{ name: 'work', organization: 'Acme North', postalCode: '01067' }],
  });
  return { directory, attributes };
}

it.each(['XLSX', 'CSV'])("reads back the texts and the fields of a person's work from %s", async (format) => {
  const { directory, attributes } = await withStaff();
  const { people } = await importAll([await buffer(directory.exportFile({ format, status: 'ALL' }))]);
  expect(people).toMatchObject([
    { name: 'tom', active: false, attributes },
    {
      ...{ jobTitle: 'Buyer', department: 'Sales', organization: 'Acme', manager: { name: 'tom' }, active: true },
      locations: [{ organization: 'Acme North', postalCode: '01067' }],
    },
  ]);
});

it('goes out and in through GraphQL as base64', async () => {
  const [api, copy] = [await open('memory'), await open('memory')];
  await api.importFile('Name,Email\nIda Kohl,ida@example.org');
  await copy.importFile('', { content: { base64: await api.export('XLSX') }, sheet: 'People' });
  expect(await copy.userNames()).toEqual(['Ida Kohl']);
});

it('fails when its rows do, and stops reading them when its reader stops', async () => {
  let isClosed = false;
  async function* rows(fault?: Error) {
    try {
      for (let row = 0; !fault || row < 10; row++) yield [String(Math.sqrt(row))];
      throw fault;
    } finally {
      isClosed = true;
    }
  }
  await expect(buffer(workbookOf(rows(new Error('no store')), () => {}))).rejects.toThrow('no store');
  isClosed = false;
  let length = 0;
  for await (const piece of workbookOf(rows(), () => {})) {
    length += piece.length;
    if (length > 20_000) break;
  }
  expect(isClosed).toBe(true);
});
