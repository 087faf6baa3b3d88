import { expect, test } from 'vitest';
import { all, openWithAda } from '../support/library.js';

test('the library finds, marks and merges duplicates, and checks its arguments', async () => {
  const directory = await openWithAda();
  const twin = {
    name: 'aq',
    firstName: 'A.',
    surname: 'Quill',
    dateOfBirth: '5 April 1980',
    emails: [{ address: 'ada@example.org' }],
  };
  const [keep, other] = ['ada', 'aq'].map((name) => ({ path: ['users', name] }));
  expect(await directory.findSimilarUsers(twin, { first: 1 })).toMatchObject([{ user: { name: 'ada' } }]);
  await directory.createUser(twin);
  expect(await all(directory.listDuplicates({ minScore: 0.95 }))).toMatchObject([
    { users: [{ name: 'ada' }, { name: 'aq' }] },
  ]);
  const marked = await directory.markDistinct({ users: [keep, other] });
  expect(await directory.mergeDuplicates({ minScore: 0.95 })).toEqual({ sets: [] });
  await directory.undo(marked);
  expect(await directory.mergeDuplicates({ minScore: 0.95, dryRun: true })).toEqual({
    sets: [{ keep: 'ada', merged: ['aq'], score: expect.any(Number), conflicts: [] }],
  });
  expect(await directory.mergeUsers({ keep, merge: [other] })).toMatchObject({
    user: { name: 'ada' },
    transaction: expect.any(String),
  });
  expect(await directory.getUser('aq')).toMatchObject({ name: 'ada' });
  for (const attempt of [
    () => directory.mergeDuplicates({}),
    () => directory.mergeUsers({ keep }),
    () => all(directory.listDuplicates({ score: 1 })),
  ])
    await expect(attempt()).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
});
