import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseMoment } from '../../src/cli/options/times.js';
import { run } from '../support/command.js';
import { historyOf } from '../support/history.js';
import { card, usersNamed } from '../support/people.js';
import { open, temporaryFolder } from '../support/stores.js';

test('an import prints its transaction, a follower in another process sees it, and undo and prune work on it', async () => {
  const api = await open('sqlite');
  const rolebook = (line, input) => run([...line.split(' '), '--db', api.db], { input });
  const changes = await api.directory.history.follow({});
  const next = changes.next();
  const transaction = (await rolebook('import -', card('FN:Ada'))).stdout.trim().split(' ').at(-1);
  expect((await next).value).toMatchObject({ batch: { transaction }, change: { kind: 'ADDED' } });
  await changes.return();

  const undone = await rolebook(`undo ${transaction}`);
  expect(await api.userNames()).toEqual([]);
  expect(await rolebook(`undo ${transaction}`)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('undone already'),
  });
  expect((await rolebook('history prune --before 1d')).stdout).toMatch(/^Pruned 0 changes/);
  expect((await rolebook('history prune --before 2999-01-01')).stdout).toBe(
    'Pruned 2 changes from before 2999-01-01T00:00:00.000Z.\n',
  );
  expect(await rolebook(`undo ${undone.stdout.trim().split(' ').at(-1)}`)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('pruned'),
  });
});

test('a date to prune before has to have one meaning', () => {
  expect(parseMoment('2030-04-05T09:30+02:00')).toBe(Date.UTC(2030, 3, 5, 7, 30));
  for (const typed of ['4/5/2030', '2030-02-30', '2030-13-01', '2030-04-05T09:30', '2030', '0d', ''])
    expect(() => parseMoment(typed), typed).toThrow('Give a date');
});

test('a cursor that a store put back from a copy of its file never gave is expired, not a gap', async () => {
  const [db, copy] = ['live.db', 'copy.db'].map((name) => join(temporaryFolder(), name));
  await run(['import', '-', '--db', db], { input: card('FN:Ada') });
  copyFileSync(db, copy);
  const [live, older] = [historyOf(await open(db)), historyOf(await open(copy))];
  await live.write(...usersNamed('lost'));
  const after = await live.end();
  await expect(older.changes({ after })).rejects.toMatchObject({ code: 'CURSOR_EXPIRED' });
  await older.write(...usersNamed('other'));
  await expect(older.changes({ after })).rejects.toMatchObject({ code: 'CURSOR_EXPIRED' });
});
