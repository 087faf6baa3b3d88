import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { onEveryStore, open as openStore } from '../support/stores.js';

const textsOf = (entries) => entries.map(({ text }) => text);
const append = (repository, ...entries) =>
  repository.write(async (writer) => {
    for (const entry of entries) await writer.appendLog(entry);
  });

onEveryStore((open) => {
  /** Two repositories on one store, where it can have two. */
  async function openTwice() {
    const first = await open([], { writeWaitMilliseconds: 100_000 });
    const second = first.db === 'memory' ? first : await openStore(first.db, { writeWaitMilliseconds: 100_000 });
    return [first.repository, second.repository];
  }

  test('settings are set, replaced and deleted, and listed by code point', async () => {
    const { repository } = await open();
    const names = ['x/B', 'x/a', 'x/é', 'x/\uffff', 'x/😀'];
    await repository.write(async (writer) => {
      for (const name of ['x', 'x0', 'x/gone', ...names.toReversed()]) await writer.setSetting(name, 'old');
      await writer.setSetting('x/a', "'new'");
      await writer.setSetting('x/gone', undefined);
      expect(await writer.settings(['x/a', 'x/gone', 'x/a'])).toEqual(["'new'", undefined, "'new'"]);
    });
    expect((await repository.settingsUnder('x/')).map(({ name }) => name)).toEqual(names);
  });

  test('writers that each raise one setting lose no update', async () => {
    const repositories = await openTwice();
    const raise = async (writer) => {
      const [count = '0'] = await writer.settings(['count']);
      await setImmediate();
      await writer.setSetting('count', String(Number(count) + 1));
    };
    await Promise.all(Array.from({ length: 40 }, (_, index) => repositories[index % 2].write(raise)));
    expect(await repositories[0].settings(['count'])).toEqual(['40']);
  });

  test('a reader that pages while many write misses nothing, and sees each transaction in one run', async () => {
    const repositories = await openTwice();
    const [{ position: start } = { position: 0 }] = await repositories[0].log({ backward: true, limit: 1 });
    const writers = Array.from({ length: 12 }, async (_, writer) => {
      for (let round = 0; round < 10; round++) {
        const entries = [0, 1, 2].map((part) => ({ keys: [1000 + writer], text: `${writer}.${round} ${part}` }));
        await append(repositories[writer % 2], ...entries);
      }
    });
    let isWriting = true;
    const written = Promise.all(writers).finally(() => (isWriting = false));
    const seen = [];
    for (let isLast = false; !isLast; await setImmediate()) {
      isLast = !isWriting;
      seen.push(...(await repositories[0].log({ after: seen.at(-1)?.position ?? start, limit: 1000 })));
    }
    await written;
    expect(seen).toHaveLength(360);
    expect(seen).toEqual(await repositories[1].log({ after: start, limit: 1000 }));
    expect(textsOf(seen)).toEqual(
      seen.map((_, index) => `${seen[index - (index % 3)].text.split(' ')[0]} ${index % 3}`),
    );
  });

  test('the log is read by key and in both directions, is rewritten and cut, and uses no position twice', async () => {
    const { repository } = await open();
    await repository.write(async (writer) => writer.cutLog(Number.MAX_SAFE_INTEGER));
    await append(repository, { keys: [7, 2 ** 40], text: 'a', attachment: 'photo' }, { keys: [], text: 'b' });
    const failing = repository.write(async (writer) => {
      await writer.appendLog({ keys: [7], text: 'never' });
      throw new Error('No.');
    });
    await expect(failing).rejects.toThrow('No.');
    await append(repository, { keys: [7], text: 'c' });
    const [a, b, c] = (await repository.log({ limit: 9 })).map(({ position }) => position);
    expect(textsOf(await repository.log({ key: 7, backward: true, limit: 9 }))).toEqual(['c', 'a']);
    expect(textsOf(await repository.log({ key: 2 ** 40, limit: 9 }))).toEqual(['a']);
    expect(textsOf(await repository.log({ after: a, before: c, limit: 9 }))).toEqual(['b']);
    expect(await repository.logAttachments([b, a])).toEqual([undefined, 'photo']);

    await repository.write(async (writer) => writer.rewriteLog(a, { text: 'A' }));
    expect(await repository.log({ key: 7, limit: 1 })).toEqual([{ position: a, text: 'A' }]);
    expect(await repository.logAttachments([a])).toEqual([undefined]);
    await repository.write(async (writer) => writer.cutLog(c));
    await append(repository, { keys: [7], text: 'd' });
    const [d, ...others] = await repository.log({ key: 7, limit: 9 });
    expect([d.position > c, others]).toEqual([true, []]);
  });

  test('keys rise from one write to the next, whoever makes it, and stay above one that was skipped', async () => {
    const [one, other] = await openTwice();
    const keys = [];
    const draw = async (repository, options) =>
      keys.push(await repository.write(async (writer) => writer.nextKey(), options));
    for (const options of [{}, { exclusive: true }, {}])
      for (const repository of [one, other]) await draw(repository, options);
    await one.write(async (writer) => writer.skipKeys(2 ** 40));
    keys.push(2 ** 40);
    await draw(other);
    expect(keys).toEqual([...new Set(keys)].sort((left, right) => left - right));
  });
});
