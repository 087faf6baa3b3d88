import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import type { LogEntry, Logged, LogQuery, Repository } from '../store/repository.js';
import { assertAnswer } from './assert-answer.js';
import { ODD_TEXT } from './sample-rows.js';
import type { ChecksByName } from './store-fixture.js';

function append(repository: Repository, ...entries: LogEntry[]): Promise<void> {
  return repository.write(async (writer) => {
    for (const entry of entries) await writer.appendLog(entry);
  });
}

export const logChecks: ChecksByName = {
  async 'settings are set, replaced and deleted, and listed by code point'(store) {
    const first = await store.open();
    const names = ['x_/B', 'x_/a', 'x_/é', 'x_/\uffff', 'x_/😀'];
    await first.write(async (writer) => {
      for (const name of ['x_', 'x_0', 'xy/a', 'X_/a', 'x_/gone', ...names.toReversed()])
        await writer.setSetting(name, '');
      await writer.setSetting('x_/a', ODD_TEXT);
      await writer.setSetting('x_/gone', undefined);
      assertAnswer(
        await writer.settings(['x_/a', 'x_/gone', 'x_', 'x_/a']),
        [ODD_TEXT, undefined, '', ODD_TEXT],
        'settings',
      );
    });
    const expected = names.map((name) => ({ name, value: name === 'x_/a' ? ODD_TEXT : '' }));
    assertAnswer(await (await store.reopen(first)).settingsUnder('x_/'), expected, 'settingsUnder');
  },

  async 'the log is read by key and in both directions, is rewritten and cut, and uses no position twice'(store) {
    let repository = await store.open();
    async function check(query: Partial<LogQuery>, texts: string[]): Promise<void> {
      const entries = await repository.log({ limit: 9, ...query });
      assertAnswer(
        entries.map(({ text }) => text),
        texts,
        `log(${JSON.stringify(query)})`,
      );
    }
    await append(repository, { keys: [7, 2 ** 40], text: 'a', attachment: ODD_TEXT }, { keys: [], text: 'b' });
    await append(repository, { keys: [7], text: ODD_TEXT });
    repository = await store.reopen(repository);
    const [a = 0, b = 0, c = 0] = (await repository.log({ limit: 9 })).map(({ position }) => position);
    assert.ok(Number.isSafeInteger(a) && a > 0 && b > a && c > b, 'Positions are whole numbers above 0, and rise.');
    await check({ key: 7, backward: true }, [ODD_TEXT, 'a']);
    await check({ key: 2 ** 40 }, ['a']);
    await check({ after: a, before: c }, ['b']);
    await check({ before: c, backward: true, limit: 1 }, ['b']);
    await check({ key: 7, after: a, limit: 1 }, [ODD_TEXT]);
    assertAnswer(await repository.logAttachments([b, a, c + 1]), [undefined, ODD_TEXT, undefined], 'logAttachments');

    await repository.write(async (writer) => writer.rewriteLog(a, { text: 'A' }));
    await check({ key: 7, limit: 1 }, ['A']);
    assertAnswer(await repository.logAttachments([a]), [undefined], 'logAttachments after rewriteLog');
    await repository.write(async (writer) => writer.cutLog(b));
    await check({}, [ODD_TEXT]);
    await repository.write(async (writer) => writer.cutLog(c));
    repository = await store.reopen(repository);
    await repository.write(async (writer) => {
      await writer.cutLog(Number.MAX_SAFE_INTEGER);
      await writer.appendLog({ keys: [7], text: 'd' });
    });
    await check({ key: 7 }, ['d']);
    await check({ after: c }, ['d']);
  },

  async 'a reader that pages the log while many write misses nothing, and sees each transaction in one run'(store) {
    const [one, other] = await store.openTwice();
    let isWriting = true;
    const writers = Array.from({ length: 8 }, async (_, writer) => {
      for (let round = 0; round < 8; round++) {
        await (writer % 2 === 0 ? one : other).write(async (transaction) => {
          for (const part of [0, 1, 2]) {
            await transaction.appendLog({ keys: [1000 + writer], text: `${writer}.${round} ${part}` });
            await setImmediate();
          }
        });
      }
    });
    const written = Promise.allSettled(writers).then(() => (isWriting = false));
    const seen: Logged[] = [];
    for (let isLast = false; !isLast; await setImmediate()) {
      isLast = !isWriting;
      const entries = await one.log({ after: seen.at(-1)?.position, limit: 1000 });
      assert.equal(entries.length % 3, 0, 'The log shows a part of a transaction.');
      assert.ok(seen.push(...entries) <= 192, 'The log repeats entries.');
    }
    await Promise.all([written, ...writers]);
    assert.equal(seen.length, 192, 'A reader that followed the log missed entries.');
    assertAnswer(await other.log({ limit: 1000 }), seen, 'log');
    const runs = seen.map((_, index) => `${seen[index - (index % 3)]?.text.split(' ')[0]} ${index % 3}`);
    assertAnswer(
      seen.map(({ text }) => text),
      runs,
      'log',
    );
  },
};
