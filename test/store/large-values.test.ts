import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { at } from '../support/client.js';
import { all } from '../support/library.js';
import { dumpOf, SQL_STORES } from '../support/sql.js';
import { onEveryStore, open } from '../support/stores.js';

const FILLER = 'Qx'.repeat(3000);
const VALUES = { ada: `Start${FILLER}End`, bo: `Stärt "${FILLER}"\nMiddle${FILLER}Énd`, cy: 'Start' };
const withScan = (...values) => ({ attributes: [{ key: 'scan', values }] });
const people = Object.entries(VALUES).map(([name, value]) => ({ createUser: { name, ...withScan('first', value) } }));
const scansOf = async (api) =>
  (await api.ask('{ users { nodes { attributes { values } } } }')).users.nodes.map(({ attributes }) => attributes);

onEveryStore((openWith) => {
  test('a filter on an attribute sees all of a large value', async () => {
    const api = await openWith(people);
    for (const [value, names] of [
      [undefined, ['ada', 'bo', 'cy']],
      [{ eq: VALUES.ada }, ['ada']],
      [{ eq: VALUES.ada.slice(0, -1) }, []],
      [{ eq: '' }, []],
      [{ eq: VALUES.bo.toUpperCase(), insensitive: true }, ['bo']],
      [{ startsWith: 'Start' }, ['ada', 'cy']],
      [{ startsWith: 'start', insensitive: true }, ['ada', 'bo', 'cy']],
      [{ contains: 'Middle' }, ['bo']],
      [{ endsWith: 'end', insensitive: true }, ['ada', 'bo']],
    ])
      expect(await api.userNames({ where: { attribute: { key: 'scan', value } } })).toEqual(names);
  });

  test('large values come back from an undo and from a backup', async () => {
    const api = await openWith(people);
    const before = await scansOf(api);
    expect(before).toEqual(Object.values(VALUES).map((value) => [{ values: ['first', value] }]));
    await api.directory.pruneHistory(Date.now() + 1000);
    const { transaction } = await api.directory.apply([
      { updateRole: { role: at('users/ada'), set: { user: withScan(VALUES.bo) } } },
      { removeRole: { collection: at('users'), name: 'bo' } },
    ]);
    // Only the log holds Ada's value now, and this looks for values that nothing holds.
    await api.createUser({ name: 'ed' });
    await api.directory.eraseUser(at('users/ed'));
    const backup = (await all(api.directory.exportFile({ format: 'backup' }))).join('');
    const restored = await openWith();
    await restored.directory.importFile(Readable.from([Buffer.from(backup)]), {});
    for (const each of [api, restored]) {
      await each.directory.undo(transaction);
      expect(await scansOf(each)).toEqual(before);
    }
  });
});

describe.each(SQL_STORES)('%s', (store) => {
  test('a large value is stored once, and goes with its last use', async () => {
    const api = await open(store);
    const copies = async () => JSON.stringify(await dumpOf(api.db)).split(FILLER).length - 1;
    const remove = (name) => api.directory.run('removeRole', { collection: at('users'), name });
    const prune = () => api.directory.pruneHistory(Date.now() + 1000);
    const create = (name) => api.createUser({ name, ...withScan(VALUES.ada) });
    await Promise.all(['ada', 'bo', 'cy'].map(create));
    expect(await copies()).toBe(1);

    await api.directory.eraseUser(at('users/ada'));
    await remove('bo');
    await prune();
    expect(await scansOf(api)).toEqual([[{ values: [VALUES.ada] }]]);
    await remove('cy');
    expect(await copies()).toBe(1);
    await prune();
    expect(await copies()).toBe(0);

    await create('di');
    await api.directory.eraseUser(at('users/di'));
    expect(await copies()).toBe(0);
    for (const file of store === 'sqlite' ? [api.db, `${api.db}-wal`] : [])
      expect(readFileSync(file, 'latin1')).not.toContain('QxQxQx');
  });

  test('the log gives back any text and attachment exactly', async () => {
    const { repository } = await open(store);
    const large = [VALUES.ada, VALUES.bo, `\0${FILLER}`, `\ud800${FILLER}`].map((value) => JSON.stringify(value));
    const pieces = fc.constantFrom(...large, `"\\u0041${FILLER}"`, FILLER, '"', '\\', ',', '😀', '\ufeff');
    const texts = fc.sample(
      fc.array(pieces, { maxLength: 6 }).map((parts) => parts.join('')),
      { seed: 1, numRuns: 100 },
    );
    await repository.write(async (writer) => {
      for (const text of texts) await writer.appendLog({ keys: [7], text, attachment: text });
    });
    const log = await repository.log({ key: 7, limit: 1000 });
    const positions = log.map(({ position }) => position);
    expect([log.map(({ text }) => text), await repository.logAttachments(positions)]).toEqual([texts, texts]);
    await repository.write(async (writer) => {
      for (const [index, position] of positions.entries())
        await writer.rewriteLog(position, { text: '', attachment: texts[index + 1] });
    });
    expect(await repository.logAttachments(positions)).toEqual([...texts.slice(1), undefined]);
  });
});
