import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import config from '../../examples/ssh-keys/rolebook.config.js';
import { Catalog } from '../../src/model/roles/catalog.js';
import { at } from '../support/client.js';
import { run, serve } from '../support/command.js';
import { LAPTOP, PHONE, SSH_CONFIG } from '../support/ssh-keys.js';
import { onEveryStore, temporaryFolder } from '../support/stores.js';

// The example imports the built package, and these tests run the source: two copies, as a user may have.
const catalog = new Catalog(config.roleTypes);
const addKey = (name, publicKey) => ({
  to: at('users/ada'),
  collection: 'sshKeys',
  role: { sshKey: { name, publicKey } },
});
const KEYS = '{ user(name: "ada") { sshKeys { name algorithm fingerprint comment } } }';

onEveryStore((open) => {
  test('SSH keys are added, filtered, renamed, brought back, backed up and restored', async () => {
    const api = await open([{ createUser: { name: 'ada' } }, { createUser: { name: 'bo' } }], { catalog });
    await api.addRole(addKey('laptop', `${LAPTOP.publicKey}\n`));
    await api.addRole(addKey('phone', PHONE.publicKey));
    const wrong = ['hello', LAPTOP.publicKey.replace('ssh-ed25519', 'ssh-rsa'), LAPTOP.publicKey.slice(0, 60)];
    for (const publicKey of [...wrong, `${LAPTOP.publicKey}\n${PHONE.publicKey}`])
      await expect(api.addRole(addKey('bad', publicKey))).rejects.toMatchObject({
        code: 'INVALID_ROLE',
        field: 'publicKey',
        message: expect.stringContaining('give the one line of a public key'),
      });
    const keys = [
      { name: 'laptop', algorithm: 'ssh-ed25519', fingerprint: LAPTOP.fingerprint, comment: 'ada@laptop.example.org' },
      { name: 'phone', algorithm: 'ecdsa-sha2-nistp256', fingerprint: PHONE.fingerprint, comment: null },
    ];
    const keysIn = async ({ ask }) => (await ask(KEYS)).user.sshKeys;
    const pathsIn = async ({ ask }) =>
      (await ask(`{ sshKeys(where: { fingerprint: { eq: "${PHONE.fingerprint}" } }) { nodes { path } } }`)).sshKeys
        .nodes;
    expect(await keysIn(api)).toEqual(keys);
    expect(await api.userNames({ where: { sshKeys: { some: { algorithm: { startsWith: 'ecdsa' } } } } })).toEqual([
      'ada',
    ]);
    expect(await api.userNames({ search: 'laptop' })).toEqual(['ada']);

    const collection = at('users/ada/sshKeys');
    const renamed = await api.directory.run('renameRole', { collection, name: 'phone', newName: 'tablet' });
    expect(await pathsIn(api)).toEqual([{ path: [...collection.path, 'tablet'] }]);
    const removed = await api.directory.run('removeRole', { collection, name: 'laptop' });
    expect(await api.userNames({ search: 'laptop' })).toEqual([]);

    const restored = await open([], { catalog });
    await restored.importFile(await api.export('BACKUP'));
    expect(await keysIn(restored)).toEqual([{ ...keys[1], name: 'tablet' }]);
    for (const each of [api, restored]) {
      for (const { transaction } of [removed, renamed]) await each.directory.undo(transaction);
      expect(await keysIn(each)).toEqual(keys);
      expect(await pathsIn(each)).toEqual([{ path: [...collection.path, 'phone'] }]);
    }
  });
});

test('--config gives the type to every command, and without it they refuse the store', async () => {
  const cwd = temporaryFolder();
  const command = async (...args) => {
    const result = await run([...args, '--config', SSH_CONFIG], { cwd });
    expect(result.code, result.stderr).toBe(0);
    return result.stdout;
  };
  const server = await serve(['--workers', '2'], { cwd, env: { ROLEBOOK_CONFIG: SSH_CONFIG } });
  await server.createUser({ name: 'ada', sshKeys: [{ name: 'laptop', publicKey: LAPTOP.publicKey }] });
  expect((await server.ask(KEYS)).user.sshKeys).toMatchObject([{ fingerprint: LAPTOP.fingerprint }]);
  const { transaction } = (await server.ask('{ changes { nodes { transaction } } }')).changes.nodes[0];
  await server.stop();

  const [sdl, refused] = await Promise.all([
    command('schema', '--subgraph'),
    run(['token', 'list'], { cwd }),
    command('export', '--format', 'backup', '-o', 'backup.jsonl'),
    command('token', 'create', 'app', '--scope', 'read'),
    command('token', 'list'),
    command('history', 'prune', '--before', '90d'),
  ]);
  expect(sdl).toMatch(/type SshKey [^{]*@key\(fields: "id"\)/);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(/^rolebook: .*"sshKey".*--config.*\n$/) });
  await Promise.all([
    command('import', 'backup.jsonl', '--db', 'copy.db'),
    command('token', 'revoke', 'app').then(() => command('undo', transaction)),
  ]);
});

test.each([
  [undefined, 'Cannot read config.mjs: there is no such file'],
  ['export const roleTypes = [];', 'Cannot load config.mjs: It must end in: export default { roleTypes: [...] }'],
  ['export default { roleTypes: [], port: 1 };', 'There is no setting "port"'],
  ['export default { roleTypes: [{}] };', 'roleTypes[0] is no role type'],
])('a faulty config gives one line, and no store: %s', async (text, message) => {
  const cwd = temporaryFolder();
  if (text) writeFileSync(join(cwd, 'config.mjs'), text);
  const { code, stderr } = await run(['token', 'create', 'a', '--scope', 'read', '--config', 'config.mjs'], { cwd });
  expect([code, stderr.split('\n'), existsSync(join(cwd, 'rolebook.db'))]).toEqual([
    1,
    [expect.stringContaining(message), ''],
    false,
  ]);
});
