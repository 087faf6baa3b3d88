import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { clientOf } from '../support/client.js';
import { run, serve } from '../support/command.js';
import { temporaryFolder } from '../support/stores.js';

function folder() {
  const cwd = temporaryFolder();
  return { cwd, rolebook: (line, options) => run(line.split(' '), { cwd, ...options }) };
}

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 100 });

test('a token closes a running server, is stored as a hash, and revoking it does not open the server again', async () => {
  const { cwd, rolebook } = folder();
  const server = await serve(['--demo'], { cwd });
  expect(await server.ask('{ viewer { scope } }')).toEqual({ viewer: { scope: 'ADMIN' } });
  const { stdout } = await rolebook('token create phone --scope write --user ada --expires 30d');
  expect(stdout).toMatch(/^rolebook_[\w-]{43}\n$/);
  const phone = clientOf(fetch, server.url, stdout.trim());
  expect(await phone.ask('{ viewer { name scope user { name } } }')).toEqual({
    viewer: { name: 'phone', scope: 'WRITE', user: { name: 'ada' } },
  });
  await eventually(() => expect(server.userNames()).rejects.toMatchObject({ code: 'UNAUTHENTICATED' }));
  for (const file of ['rolebook.db', 'rolebook.db-wal'])
    expect(readFileSync(join(cwd, file), 'latin1')).not.toContain(stdout.trim().slice(9));

  expect((await rolebook('token list')).stdout).toMatch(
    /^NAME +SCOPE +USER +CREATED +EXPIRES\nphone +write +ada +\S+Z +\S+Z\n$/,
  );
  const listed = JSON.parse((await rolebook('token list --json')).stdout);
  expect(Math.round((Date.parse(listed.expiresAt) - Date.parse(listed.createdAt)) / 86_400_000)).toBe(30);

  expect(await rolebook('token revoke phone')).toMatchObject({ code: 0 });
  await eventually(() => expect(phone.userNames()).rejects.toMatchObject({ code: 'UNAUTHENTICATED' }));
  const backup = await rolebook('export --format backup');
  expect(await rolebook('import - --db copy.db', { input: backup.stdout })).toMatchObject({ code: 0 });
  await expect((await serve(['--db', 'copy.db'], { cwd })).userNames()).rejects.toMatchObject({
    code: 'UNAUTHENTICATED',
  });
});

test('a bad token command says why, and prints no token', async () => {
  const { cwd, rolebook } = folder();
  for (const line of ['token list', 'token revoke a', 'token create a --scope read --user ada'])
    expect(await rolebook(line)).toMatchObject({ code: 1, stderr: expect.stringContaining('There is no store') });
  expect(existsSync(join(cwd, 'rolebook.db'))).toBe(false);
  expect((await rolebook('token create a --scope read')).stderr).toContain('a new one was made');
  for (const [line, cause] of [
    ['token create a --scope read', 'already'],
    ['token create b', '--scope'],
    ['token create b --scope root', 'read, write, admin'],
    ['token create b --scope read --expires 30', 'such as 30d'],
    ['token create b --scope read --user nobody', 'no user "nobody"'],
    ['token create b --scope read --db memory', 'gone at once'],
    ['token revoke b', 'no token "b"'],
  ])
    expect(await rolebook(line)).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(cause) });
});
