import { expect, test } from 'vitest';
import { run } from '../support/command.js';
import { person } from '../support/duplicates.js';
import { open } from '../support/stores.js';

test('an import points to duplicates, which the commands list and merge in one transaction', async () => {
  const api = await open('sqlite');
  await api.apply([
    person('robert', 'Robert Quill', { mobile: '+44 7700 900123' }),
    person('ada', 'Ada Lund', { mobile: '+44 7700 900456' }),
  ]);
  const rolebook = (args, input) => run([...args, '--db', api.db], { input });
  const imported = await rolebook(['import', '-'], 'Name,Mobile\nBob Quill,07700 900123\nAda Lund,07700 900456\n');
  expect(imported.stdout).toContain('2 of the new people look like someone who was here');

  const [json, dryRun, ...refused] = await Promise.all(
    [
      ['duplicates', '--json'],
      ['merge', 'robert', 'Bob Quill', '--dry-run'],
      ['merge', '--all'],
      ['merge', 'robert', 'Bob'],
      ['duplicates', '--min-score', '95'],
    ].map((args) => rolebook(args)),
  );
  expect(
    json.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toContainEqual({
    users: ['robert', 'Bob Quill'],
    score: expect.any(Number),
    reasons: ['Bob is short for Robert', 'same surname', 'same mobile number'],
  });
  expect(dryRun.stdout).toContain('firstName: kept "Robert", dropped "Bob"');
  expect(refused).toMatchObject(
    ['--min-score 0.95', 'no user "Bob"', 'from 0 to 1'].map((text) => ({
      code: 1,
      stderr: expect.stringContaining(text),
    })),
  );

  const { stdout } = await rolebook(['merge', '--all', '--min-score', '0.95']);
  expect(await api.userNames()).toEqual(['robert', 'ada']);
  await api.directory.undo(stdout.trim().split(' ').at(-1));
  expect(await api.userNames()).toHaveLength(4);
});
