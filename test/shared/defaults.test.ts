import { expect, test } from 'vitest';
import { onEveryStore } from '../support/stores.js';
import { readShared } from './data.js';

const cases = readShared('reference/defaults.jsonl')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

onEveryStore((open) => {
  test('all 150 answers recorded from User::Identity match', async () => {
    const api = await open();
    expect(cases).toHaveLength(150);
    for (const { input, expect: expected } of cases) {
      await api.createUser(input);
      const user = await api.item({ path: ['users', input.name] });
      expect.soft({ ...user, language: user.userLanguage }, input.name).toMatchObject(expected);
    }
  });
});
