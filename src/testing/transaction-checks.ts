import assert from 'node:assert/strict';
import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Key } from '../model/item/item.js';
import type { Reader, Repository, Writer } from '../store/repository.js';
import { assertAnswer } from './assert-answer.js';
import { TREE, userRow } from './sample-rows.js';
import type { ChecksByName } from './store-fixture.js';

/** Generous, so that only a store that blocks can miss it. */
const DEADLINE_MILLISECONDS = 30_000;

async function seed(repository: Repository): Promise<void> {
  await repository.write(async (writer) => {
    await writer.insert(TREE);
    await writer.skipKeys(9);
    await writer.link({ collection: 3, role: 5, position: 6 });
    await writer.appendLog({ keys: [4], text: 'planted', attachment: 'old' });
  });
}

async function writeEveryKind(writer: Writer): Promise<void> {
  await writer.insert([userRow(7, 'cy')]);
  await writer.update(userRow(4, 'di'));
  await writer.remove([5]);
  await writer.link({ collection: 3, role: 4, position: 8 });
  await writer.setAttributes(4, [{ key: 'k', values: ['v'] }]);
  await writer.setProvenance(4, { marks: ['m'] });
  await writer.setSetting('s', 'v');
  await writer.cutLog(Number.MAX_SAFE_INTEGER);
  await writer.appendLog({ keys: [4], text: 'written' });
  // A store may save its writes up until a read needs them.
  await writer.count({ scope: 'members' }, [[3]]);
}

/** An answer from each method, by its name. */
async function readEveryKind(reader: Reader): Promise<Record<keyof Reader, unknown>> {
  const log = await reader.log({ limit: 9 });
  return {
    items: await reader.items([4, 5, 7]),
    lineages: await reader.lineages([4, 5]),
    children: await reader.children([{ parent: 2, name: 'ada' }]),
    attributes: await reader.attributes([4]),
    linkers: await reader.linkers([4, 5]),
    provenance: await reader.provenance([4]),
    list: await reader.list({ scope: 'members', order: 'NAME' }, [[2], [3]]),
    count: await reader.count({ scope: 'keys' }, [[5], [7]]),
    settings: await reader.settings(['s']),
    settingsUnder: await reader.settingsUnder('s'),
    log,
    logAttachments: await reader.logAttachments(log.map(({ position }) => position)),
  };
}

async function withinDeadline<T>(work: Promise<T>, fault: string): Promise<T> {
  const done = new AbortController();
  const late = setTimeout(DEADLINE_MILLISECONDS, undefined, { signal: done.signal }).then(() => assert.fail(fault));
  return Promise.race([work, late]).finally(() => done.abort());
}

export const transactionChecks: ChecksByName = {
  async 'a write under way is hidden from readers, and one that throws leaves nothing'(store) {
    const [one, other] = await store.openTwice();
    await seed(one);
    const before = await readEveryKind(other);
    const failure = new Error('The work failed on purpose.');
    for (const options of [{}, { exclusive: true }]) {
      const failed = one.write(async (writer) => {
        await writeEveryKind(writer);
        for (const reader of [one, other]) {
          const during = await withinDeadline(readEveryKind(reader), 'A read waits for a write that is under way.');
          assertAnswer(during, before, 'reads during a write');
        }
        throw failure;
      }, options);
      const thrown = await failed.catch((error) => error);
      if (thrown !== failure) throw thrown ?? new Error('write must throw what its work throws.');
      assertAnswer(await readEveryKind(one), before, 'reads after a write that threw');
    }
  },

  async 'a snapshot stays as it was taken, while other readers see a write at once'(store) {
    const [one, other] = await store.openTwice();
    await seed(one);
    const before = await readEveryKind(other);
    const snapshot = await other.snapshot();
    try {
      await withinDeadline(one.write(writeEveryKind), 'A write waits for a snapshot.');
      assertAnswer(await readEveryKind(snapshot.reader), before, 'reads of a snapshot');
    } finally {
      await snapshot.release();
    }
    assertAnswer(await other.items([4, 5]), [userRow(4, 'di').item, undefined], 'items after a write');
    assertAnswer(await readEveryKind(other), await readEveryKind(one), 'reads of a second opener');
  },

  async 'writes that cross act as if one ran after the other, and each succeeds or fails alone'(store) {
    const [one, other] = await store.openTwice();
    await seed(one);
    const outcomes = Array.from({ length: 24 }, (_, index) => {
      const exclusive = index % 6 === 5;
      let attempts = 0;
      const write = (index % 2 === 0 ? one : other).write(
        async (writer) => {
          assert.ok(++attempts === 1 || !exclusive, 'The work of an exclusive write ran twice.');
          // Each reads what the others write, and writes a row of its own, so no lock on a row can keep them apart.
          const [count = 0] = await writer.count({ scope: 'type', type: 'user' }, [[]]);
          await setImmediate();
          await writer.insert([userRow(await writer.nextKey(), `u${index}`)]);
          if (index % 4 === 3) throw index;
          return count;
        },
        { exclusive },
      );
      return write.catch((error) => (error === index ? [] : Promise.reject(error)));
    });
    await Promise.allSettled(outcomes);
    const counts = (await Promise.all(outcomes)).flat().sort((left, right) => left - right);
    assertAnswer(
      counts,
      Array.from({ length: 18 }, (_, index) => 2 + index),
      'count in writes that cross',
    );
    assertAnswer(await one.count({ scope: 'members' }, [[2]]), [20], 'count after writes that cross');
  },

  async 'writers that each raise one setting lose no update'(store) {
    const [one, other] = await store.openTwice();
    async function raise(writer: Writer): Promise<void> {
      const [count = '0'] = await writer.settings(['count']);
      await setImmediate();
      await writer.setSetting('count', String(Number(count) + 1));
    }
    await Promise.all(Array.from({ length: 20 }, (_, index) => (index % 2 === 0 ? one : other).write(raise)));
    assertAnswer(await one.settings(['count']), ['20'], 'settings');
  },

  async 'keys rise from one write to the next, whoever makes it, and stay above one that was skipped'(store) {
    const [one, other] = await store.openTwice();
    const keys: Key[] = [0];
    async function draw(repository: Repository, exclusive = false): Promise<void> {
      const work = async (writer: Writer): Promise<Key[]> => [await writer.nextKey(), await writer.nextKey()];
      keys.push(...(await repository.write(work, { exclusive })));
    }
    for (const exclusive of [false, true, false]) for (const each of [one, other]) await draw(each, exclusive);
    await one.write(async (writer) => writer.skipKeys(2 ** 40));
    keys.push(2 ** 40);
    await draw(other);
    await one.write(async (writer) => writer.skipKeys(3));
    await draw(await store.reopen(one));
    const rises = (key: Key, index: number): boolean => Number.isSafeInteger(key) && key > (keys[index - 1] ?? -1);
    assert.ok(keys.every(rises), `These keys do not rise: ${keys.join(', ')}`);
  },

  async 'close waits for a write that is under way'(store) {
    const repository = await store.open();
    let hasEnded = false;
    const writing = repository.write(async (writer) => {
      await setTimeout(20);
      await writer.setSetting('s', 'v');
      hasEnded = true;
    });
    const [, endedFirst] = await Promise.all([writing, store.closeAll().then(() => hasEnded)]);
    assert.ok(endedFirst, 'close returned before the write had ended.');
    if (store.isDurable) assertAnswer(await (await store.open()).settings(['s']), ['v'], 'settings after a restart');
  },
};
