import { expect, test } from 'vitest';
import { run } from '../../support/command.js';
import { card, company } from '../../support/people.js';
import { newStore, open } from '../../support/stores.js';

const on = (db) => async (line, input) => {
  const result = await run([...line.split(' '), '--db', db], { input });
  expect(result.stdout + result.stderr).not.toContain('s3cret');
  return result;
};

test('a backup goes from SQLite to PostgreSQL and back unchanged', async () => {
  const source = await open('sqlite');
  await source.apply(company);
  await source.importFile(card('FN:Zoë 😀', 'UID:7', 'NOTE:"a"\\\\b\\nc', 'X-PET:cat', 'CATEGORIES:friends'));
  await source.directory.tokens.create({ name: 'app', scope: 'write', user: 'ada' });
  const { stdout: backup } = await on(source.db)('export --format backup');
  expect(backup).toContain('Zoë 😀');
  let moved = backup;
  for (const rolebook of [on(newStore('postgres')), on(newStore('sqlite'))]) {
    expect(await rolebook('import -', moved)).toMatchObject({ code: 0 });
    moved = (await rolebook('export --format backup')).stdout;
    expect(moved).toBe(backup);
  }
});

test('every command takes a URL, and those that need a store make none', async () => {
  const rolebook = on(newStore('postgres'));
  expect((await rolebook('import - --dry-run', card('FN:Ada'))).stdout).toContain('1 created');
  expect(await rolebook('export --format vcard')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/There is no store at postgres:\/\/rolebook@127\.0\.0\.1:\d+\/people\?schema=/),
  });
  expect((await rolebook('token create app --scope read')).stderr).toContain('a new one was made');
  expect((await rolebook('token list')).stdout).toMatch(/app +read/);
  expect(await rolebook('token revoke app')).toMatchObject({ code: 0 });
  const { transaction } = JSON.parse((await rolebook('import - --json', card('FN:Ada'))).stdout);
  expect((await rolebook('export --format vcard')).stdout).toContain('FN:Ada');
  expect(await rolebook(`undo ${transaction}`)).toMatchObject({ code: 0 });
  expect((await rolebook('history prune --before 2999-01-01')).stdout).toContain('Pruned 2 changes');
});
