import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PRESETS } from '../../src/directory/index.js';
import { run, serve } from '../support/command.js';
import { COMPANY, staff } from '../support/policy.js';
import { open, temporaryFolder } from '../support/stores.js';

async function folderWithStaff() {
  const cwd = temporaryFolder();
  const { directory } = await open(join(cwd, 'rolebook.db'));
  await directory.apply(staff);
  await directory.tokens.create({ name: 'app', scope: 'write' });
  return { cwd, directory, rolebook: (line, input) => run(line.split(' '), { cwd, input }) };
}

test('a policy is set, shown, explained and cleared, and the log has it', async () => {
  const { cwd, directory, rolebook } = await folderWithStaff();
  expect(await rolebook('policy set --preset company')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('add "token:app"'),
  });
  const [shown, table, json] = await Promise.all(
    ['policy show', 'policy explain cy --as ada', 'policy explain cy --as-token app --json'].map((line) =>
      rolebook(line),
    ),
  );
  expect(JSON.parse(shown.stdout)).toEqual(PRESETS.company);
  for (const row of [
    /^location:mobile +yes +no +rules\[2\]$/m,
    /^attribute:salary +no +no +rules\[4\]$/m,
    /^user.surname +yes +no +everyone/m,
  ])
    expect(table.stdout).toMatch(row);
  expect(json.stdout).toContain('{"value":"location:mobile","read":false,"write":false,"reason":"rules[2]"}\n');

  // As PowerShell saves it.
  writeFileSync(
    join(cwd, 'club.json'),
    `\ufeff${JSON.stringify(PRESETS.club, null, 2).replaceAll('\n', '\r\n')}`,
    'utf16le',
  );
  expect(await rolebook('policy set club.json')).toMatchObject({ code: 0, stderr: '' });
  expect(JSON.parse(await directory.policy.get())).toEqual(PRESETS.club);
  expect(await rolebook('policy clear')).toMatchObject({ code: 0 });
  const [none, log] = await Promise.all([rolebook('policy show'), rolebook('policy log')]);
  expect(none).toMatchObject({ code: 0, stdout: '', stderr: expect.stringContaining('no policy') });
  expect(log.stdout.match(/[A-Z]+_[A-Z]+/g)).toEqual(['TOKEN_CREATED', 'POLICY_SET', 'POLICY_SET', 'POLICY_CLEARED']);
});

test('a bad policy command says why, and sets nothing', async () => {
  const { directory, rolebook } = await folderWithStaff();
  const cases = [
    ['policy set', 'either a file or --preset'],
    ['policy set none.json', 'no such file'],
    ['policy set -', 'rules[0].read is missing', '{"rules": [{"match": ["*"]}]}'],
    ['policy explain cy', 'either --as or --as-token'],
    ['policy explain cy --as-token none', 'no token "none"'],
  ];
  expect(await Promise.all(cases.map(([line, , input]) => rolebook(line, input)))).toMatchObject(
    cases.map(([, cause]) => ({ code: 1, stdout: '', stderr: expect.stringContaining(cause) })),
  );
  expect(await directory.policy.get()).toBeUndefined();
});

test('a server on a network says in one line that it has no policy', async () => {
  const { cwd, directory } = await folderWithStaff();
  const warningsOf = async (...args) =>
    (await (await serve(args, { cwd })).stop()).stderr.split('\n').filter((line) => line.includes('policy'));
  const everywhere = ['--host', '0.0.0.0'];
  expect(await Promise.all([warningsOf(...everywhere), warningsOf()])).toEqual([
    [expect.stringContaining('every caller reads everything')],
    [],
  ]);
  await directory.policy.set(COMPANY);
  expect(await warningsOf(...everywhere)).toEqual([]);
});
