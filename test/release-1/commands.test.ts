import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, serve } from '../support/command.js';
import { freePort } from '../support/postgres-cluster.js';
import { temporaryFolder } from '../support/stores.js';
import { frozenJson, frozenPath } from './frozen.js';
import { parseHelp } from './probes.js';

test.each(frozenJson('commands.json').map((command) => [['rolebook', ...command.words].join(' '), command]))(
  '%s keeps its arguments, flags, choices, defaults and variables',
  async (_, { words, requiredArguments, subcommands, flags }) => {
    const current = parseHelp((await run([...words, '--help'])).stdout);
    expect(current.subcommands).toEqual(expect.arrayContaining(subcommands));
    expect(current.requiredArguments).toEqual(requiredArguments);
    for (const [flag, { choices, ...rest }] of Object.entries(flags)) {
      expect(current.flags[flag], flag).toMatchObject(rest);
      // A flag that took any value must not be limited to some.
      expect(current.flags[flag].choices, flag).toEqual(choices && expect.arrayContaining(choices));
    }
  },
);

// Help does not show which flags are mandatory.
test('the commands that use a store ask for no more than they did', async () => {
  const cwd = temporaryFolder();
  async function succeed(...args) {
    const { code, stdout, stderr } = await run(args, { cwd });
    expect(code, stderr).toBe(0);
    return stdout;
  }
  const [, transaction] = /transaction: (\w+)/.exec(await succeed('import', frozenPath('imports/staff.vcf')));
  expect(existsSync(join(cwd, 'rolebook.db'))).toBe(true);
  expect(await succeed('export', '--format', 'vcard')).toContain('imke@example.org');
  await succeed('undo', transaction);
  await succeed('history', 'prune', '--before', '90d');
  await succeed('token', 'create', 'script', '--scope', 'read');
  await succeed('token', 'revoke', 'script');
});

test('the server takes ROLEBOOK_PORT, which its help does not show, and every limit by its name', async () => {
  const limits = frozenJson('limits.json').map((name) => `${name}=${name === 'aliases' ? 1 : 100}`);
  const env = { ROLEBOOK_PORT: String(await freePort()), ROLEBOOK_LIMITS: limits.join(',') };
  const { url, ask } = await serve(['--db', 'memory'], { env });
  expect(new URL(url).port).toBe(env.ROLEBOOK_PORT);
  await expect(ask('{ a: __typename b: __typename }')).rejects.toMatchObject({ limit: 'aliases' });
});
