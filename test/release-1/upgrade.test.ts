import { spawnSync } from 'node:child_process';
import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Directory, OWNER } from '../../src/directory/index.js';
import { openRepository } from '../../src/store/open-repository.js';
import { SECRET_KEY } from '../fixtures/badge.js';
import { OPTIONS } from '../fixtures/contents.js';
import { run } from '../support/command.js';
import { all } from '../support/library.js';
import { dumpOf, runSql, SQL_STORES } from '../support/sql.js';
import { open } from '../support/stores.js';
import { mapStore } from './frozen/own-store/map-store.js';
import { CONFIG } from './frozen.js';
import { auditorsIn, copyStore } from './store-copy.js';

const PHOTO = `data:image/png;base64,${'iVBORw0KGgo'.repeat(500)}`;

const json = (value) => (typeof value === 'string' ? JSON.parse(value) : value);
const withoutDerived = ({ derived: _, held: __, ...item }) => item;

/** An item from the array in which format 1 packed it. */
function unpack([key, name, id, type, kind, given, derived, parent, user, position, version, createdAt, later, has]) {
  const owners = { parent: parent || undefined, user: user || undefined };
  const stamp = { position, version, createdAt, updatedAt: createdAt + later };
  return { key, id, kind, type, name, ...owners, ...stamp, given, derived, hasAttributes: has === 1 || undefined };
}

async function format1Rows(db) {
  return (await runSql(db, 'select * from items order by key')).map(({ record, held, sort_key, words }) => {
    const lists = held && Object.entries(json(held)).map(([name, roles]) => [name, roles.map(unpack)]);
    const item = { ...unpack(json(record)), held: lists ? Object.fromEntries(lists) : undefined };
    return { item, listing: words === null ? undefined : { sortKey: sort_key, words } };
  });
}

/** The items with these keys, as plain data. */
async function itemsOf(repository, keys) {
  const { reader, release } = await repository.snapshot();
  const items = await reader.items(keys);
  await release();
  return items;
}

/** Today's Rolebook derives everything as it restores a backup. So this is what an upgrade has to arrive at. */
async function restoredFrom(view, store) {
  const restored = await open(store, OPTIONS);
  const pieces = await all(view.exportFile({ format: 'backup' }));
  await restored.directory.importFile(Readable.from([Buffer.from(pieces.join(''))]), {});
  return restored;
}

describe.each(SQL_STORES)('upgrading a %s store of release 1', (store) => {
  test('changes no given value, version, order or log entry, and stores a large photo once', async () => {
    const db = await copyStore(store);
    const [{ value: small }] = await runSql(db, "select value from attributes where value like 'data:image/png%'");
    await runSql(db, `update attributes set value = '${PHOTO}' where value = '${small}'`);
    await runSql(db, `update log set attachment = replace(attachment, '${small}', '${PHOTO}')`);
    const items = (await format1Rows(db)).map(({ item }) => item);
    const attributes = await runSql(db, 'select key, value from attributes order by role, position');
    const log = await runSql(db, 'select * from log order by position');
    const before = await dumpOf(db);

    const { repository } = await open(db, OPTIONS);
    const [keys, positions] = [items.map(({ key }) => key), log.map(({ position }) => Number(position))];
    expect((await itemsOf(repository, keys)).map(withoutDerived)).toEqual(items.map(withoutDerived));
    const values = (await repository.attributes(keys)).flat();
    expect(values.flatMap(({ key, values }) => values.map((value) => ({ key, value })))).toEqual(attributes);
    expect(await repository.log({ limit: 1000 })).toEqual(
      log.map(({ text }, index) => ({ position: positions[index], text })),
    );
    expect(await repository.logAttachments(positions)).toEqual(log.map(({ attachment }) => attachment ?? undefined));

    const after = await dumpOf(db);
    for (const table of ['links', 'provenance', 'marks', 'log_keys']) expect(after[table]).toEqual(before[table]);
    const copiesIn = (dump) => JSON.stringify(dump).split(PHOTO).length - 1;
    expect([copiesIn(before) > 3, copiesIn(after)]).toEqual([true, 1]);
  });

  test('serves the photos that it holds', async () => {
    const api = await open(await copyStore(store), OPTIONS);
    const where = { attribute: { key: 'photo' } };
    const [user] = await (await api.directory.lists.all(api.opened.catalog.user, { where })).nodes();
    const response = await api.fetch(new URL(api.directory.photos.urlOf(user), 'http://localhost').href);
    expect(response.headers.get('content-type')).toBe('image/png');
  });

  test('gives the derived values, listings and index terms that a restore of its backup gives', async () => {
    const db = await copyStore(store);
    // As if release 1 had derived one value more, in each role and in each copy of one.
    for (const column of ['record', 'held']) {
      const text = `replace(replace(cast(${column} as text), '},{', '},{"stale":"x",'), '"x",}', '"x"}')`;
      const value = store === 'postgres' ? `cast(${text} as json)` : text;
      await runSql(db, `update items set ${column} = ${value} where kind = 'role'`);
    }
    const keys = (await format1Rows(db)).map(({ item }) => item.key);
    const upgraded = await open(db, OPTIONS);
    const restored = await restoredFrom(upgraded.directory, store);

    expect(await itemsOf(upgraded.repository, keys)).toEqual(await itemsOf(restored.repository, keys));
    for (const statement of [
      'select key, sort_key, words, folded, inactive from items order by key',
      `select f.type, f.name, term, item from terms left join indexed_fields as f on f.id = terms.field
        order by 1, 2, 3, 4`,
    ])
      expect(await runSql(db, statement)).toEqual(await runSql(restored.db, statement));
    expect(await auditorsIn(upgraded)).toEqual(['Nguyễn Văn An']);
  });

  test('leaves the store as it was when the process is killed, or an own type is missing', async () => {
    const db = await copyStore(store);
    const before = await dumpOf(db);
    const killedAt = (share) => {
      const [main, config] = ['../../dist/index.js', 'rolebook.config.js'].map(
        (path) => new URL(path, import.meta.url),
      );
      const script = `import { openDirectory } from '${main}'; import config from '${config}';
        const onUpgrade = (done) => done >= ${share} && process.kill(process.pid, 'SIGKILL');
        await openDirectory({ ...config, db: process.argv[1], onUpgrade });`;
      return spawnSync(process.execPath, ['--input-type', 'module', '--eval', script, db]).signal;
    };
    expect(killedAt(0.9)).toBe('SIGKILL');
    expect(await dumpOf(db)).toEqual(before);
    await expect(open(db)).rejects.toThrow(/the role type "badge".*Nothing was changed/);
    expect(await dumpOf(db)).toEqual(before);

    // This is right after the commit.
    expect(killedAt(1)).toBe('SIGKILL');
    const api = await open(db, { ...OPTIONS, onUpgrade: () => expect.unreachable() });
    expect(await auditorsIn(api)).toEqual(['Nguyễn Văn An']);
  });

  test('is done once when several servers start together, and the others wait longer than a write would', async () => {
    const db = await copyStore(store);
    const shares = [[], [], [], []];
    const startAll = await Promise.all(
      shares.map(async (seen) => {
        const repository = await openRepository(db, { writeWaitMilliseconds: 200 });
        // The upgrade outlasts that wait.
        const start = repository.start.bind(repository);
        repository.start = (indexes, content) =>
          start(indexes, { ...content, run: (writer) => setTimeout(400, writer).then(content.run) });
        return () => Directory.open(repository, { ...OPTIONS, onUpgrade: (share) => seen.push(share) });
      }),
    );
    const directories = await Promise.all(startAll.map((start) => start()));
    for (const directory of directories) onTestFinished(() => directory.close());
    const [worker, ...others] = shares.toSorted((left, right) => right.length - left.length);
    expect(others).toEqual(Array(3).fill([0, 1]));
    expect([worker[0], worker.length > 2, worker.at(-1)]).toEqual([0, true, 1]);
    expect(worker).toEqual(worker.toSorted());
    for (const each of directories) expect(await auditorsIn({ directory: each.as(OWNER) })).toEqual(['Nguyễn Văn An']);
  });

  test('stops a server of release 1 that is still running from writing, and from misreading', async () => {
    const db = await copyStore(store);
    const reads = ['select record, held from items', 'select position, text from log'];
    // It begins each write with this, and on PostgreSQL refuses a version above 1.
    const check =
      store === 'sqlite'
        ? 'select id, type, field from indexed_fields'
        : 'select version, (select json_agg(f) from indexed_fields as f) from rolebook_format';
    for (const statement of [...reads, check]) await runSql(db, statement);

    await open(db, OPTIONS);
    for (const statement of reads) await expect(runSql(db, statement)).rejects.toThrow('column');
    if (store === 'sqlite') await expect(runSql(db, check)).rejects.toThrow('column');
    else expect(await runSql(db, check)).toMatchObject([{ version: 2 }]);
  });

  test('is reported by a command on standard error, the first time only', async () => {
    const args = ['token', 'list', '--json', '--db', await copyStore(store)];
    const env = { ROLEBOOK_SECRET_KEY: SECRET_KEY, ROLEBOOK_CONFIG: CONFIG };
    const first = await run(args, { env });
    expect(first).toMatchObject({ code: 0, stderr: expect.stringMatching(/^Upgrading the store.*upgraded\.\n$/s) });
    expect(await run(args, { env })).toEqual({ ...first, stderr: '' });
  });
});

test("someone else's store is upgraded through the contract, once, and release 1 then refuses to write", async () => {
  const db = await copyStore('sqlite');
  const rows = await format1Rows(db);
  const keys = rows.map(({ item }) => item.key);
  const [links, settings] = [await runSql(db, 'select * from links'), await runSql(db, 'select * from settings')];
  const builtIn = await open(db, OPTIONS);
  const attributes = await builtIn.repository.attributes(keys);
  const repository = mapStore();
  await repository.write(async (writer) => {
    await writer.insert(rows);
    for (const [index, key] of keys.entries()) await writer.setAttributes(key, attributes[index]);
    for (const { collection, role, position } of links) await writer.link({ collection, role, position });
    for (const { name, value } of settings) await writer.setSetting(name, value);
  });

  const shares = [];
  const start = () => Directory.open(repository, { ...OPTIONS, onUpgrade: (share) => shares.push(share) });
  const [directory] = await Promise.all([start(), start()]);
  onTestFinished(() => directory.close());
  expect(shares.filter((share) => share === 0.9)).toHaveLength(1);
  expect(await itemsOf(repository, keys)).toEqual(await itemsOf(builtIn.repository, keys));
  expect(await auditorsIn({ directory: directory.as(OWNER) })).toEqual(['Nguyễn Văn An']);
  expect(await repository.log({ limit: 1 })).toEqual([]);

  // Release 1 checks the first of these as it starts. It refuses each write while the second names a type that it lacks.
  const [format, roleTypes] = await repository.settings(['format', 'roleTypes']);
  expect([format, Object.keys(JSON.parse(roleTypes))]).toEqual(['2', ['format 2 (upgrade Rolebook)', 'badge']]);
});
