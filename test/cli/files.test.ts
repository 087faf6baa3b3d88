import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { watch } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { at, link } from '../support/client.js';
import { MAIN, run, serve, start } from '../support/command.js';
import { card, numbered } from '../support/people.js';
import { temporaryFolder } from '../support/stores.js';

const ada = card('FN:Ada Quill', 'EMAIL:ada@example.org', 'CATEGORIES:Friends');
const broken = `${card('FN:Bo')}BEGIN:VCARD\r\nFN:Cut off\r\n`;
const crowd = (count) =>
  numbered(count, 'P')
    .map((name) => card(`FN:${name}`, `NOTE:${'x'.repeat(1000)}`))
    .join('');

function folderWith(files) {
  const cwd = temporaryFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const rolebook = (line, input) => run(line.split(' '), { cwd, input });
  return { cwd, rolebook, backup: async () => (await rolebook('export --format backup')).stdout };
}

test('an import prints a summary for each file, and warnings with file and line on standard error', async () => {
  const { rolebook } = folderWith({ 'a.vcf': ada, 'b.txt': card('FN:Bo', 'EMAIL:odd\u001b[2J') });
  expect(await rolebook('import a.vcf b.txt')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(
      /^a.vcf: 1 created, 0 updated, 0 unchanged, 0 skipped; 1 group or list\n.*undo.*\nb.txt: 1 created, 0 updated, 0 unchanged, 0 skipped\n.*undo.*\n$/,
    ),
    stderr: expect.stringMatching(/^b\.txt: line 1: warning: [ -~]*not an email address[ -~]*\n$/),
  });
  expect(JSON.parse((await rolebook('import a.vcf --json')).stdout)).toMatchObject({
    file: 'a.vcf',
    created: 0,
    unchanged: 1,
    warnings: [],
  });
});

test('the summary of a table says which column went where, and --column moves one', async () => {
  const { rolebook } = folderWith({ 't.csv': 'name;Post;Shoe\nAda;ada@example.org;38\n' });
  expect((await rolebook('import t.csv --column Post=email')).stdout).toMatch(
    /Post +-> +email.*\n +Shoe +-> .*attribute/,
  );
});

test('a dry run creates no store, and changes none', async () => {
  const { cwd, rolebook, backup } = folderWith({ 'a.vcf': ada });
  expect((await rolebook('import a.vcf --dry-run')).stdout).toMatch(/1 created.*dry run/);
  expect(readdirSync(cwd)).toEqual(['a.vcf']);
  await rolebook('import -', card('FN:Bo'));
  const before = await backup();
  await rolebook('import a.vcf --dry-run');
  expect(await backup()).toBe(before);
});

test('an error names the file, the line and the cause, and the files before it stay imported', async () => {
  const { rolebook, backup } = folderWith({ 'a.vcf': ada, 'broken.vcf': broken });
  expect(await rolebook('import a.vcf broken.vcf')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^rolebook: broken\.vcf: line 5: .*END.*\n$/),
  });
  expect(await backup()).toMatch(/^(?![\s\S]*"Bo")[\s\S]*Ada Quill/);
  expect(await rolebook('import broken.vcf --skip-invalid')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1 created, 0 updated, 0 unchanged, 1 skipped'),
  });
});

test.each([
  ['import a.vcf missing.vcf', 'Cannot read missing.vcf: there is no such file'],
  ['import .', 'it is a folder'],
  ['export --format backup', 'There is no store at ./rolebook.db'],
])('"%s" gives one line, and creates no store', async (line, words) => {
  const { cwd, rolebook } = folderWith({ 'a.vcf': ada });
  expect(await rolebook(line)).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(new RegExp(`^rolebook: .*${words}.*\\n$`)),
  });
  expect(readdirSync(cwd)).toEqual(['a.vcf']);
});

test.each(['SIGINT', 'SIGKILL'])('an import that %s interrupts leaves the store as it was', async (signal) => {
  const { cwd, rolebook, backup } = folderWith({});
  await rolebook('import -', ada);
  const before = await backup();
  const importing = start(['import', '-'], { cwd });
  importing.child.stdin.write(crowd(300) + card('FN:Odd', 'EMAIL:odd') + crowd(2000));
  await vi.waitFor(() => expect(importing.output.stderr).toContain('warning'), 60_000);
  expect(await importing.stop(signal)).toMatchObject({ signal });
  expect(await backup()).toBe(before);
});

test.each([
  ['an empty store', ''],
  ['a store with people', ada],
])('an import into %s that runs out of room gives one line, and leaves it as it was', async (_, present) => {
  const { cwd, rolebook, backup } = folderWith({ 'crowd.vcf': crowd(4000) });
  await rolebook('import -', present);
  const before = await backup();
  const limited = ['-c', 'ulimit -f 2000 && exec "$0" "$1" import crowd.vcf', process.execPath, MAIN];
  expect(spawnSync('sh', limited, { cwd, encoding: 'utf8' })).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^rolebook: crowd\.vcf: .*disk.*\n$/),
  });
  expect(await backup()).toBe(before);
  expect(await rolebook('import crowd.vcf')).toMatchObject({ code: 0 });
});

test('an export goes to standard output, or to a private file', async () => {
  const { cwd, rolebook } = folderWith({});
  await rolebook('import -', ada + card('FN:Bo'));
  const { stdout } = await rolebook('export --format vcard --vcard-version 3.0 --group Friends');
  expect(stdout).toMatch(/^BEGIN:VCARD\r\nVERSION:3\.0\r\n(?![\s\S]*FN:Bo)[\s\S]*FN:Ada Quill/);
  expect(await rolebook('export --format ldif --base-dn o=acme --output out.ldif')).toMatchObject({
    code: 0,
    stdout: '',
  });
  expect(readFileSync(join(cwd, 'out.ldif'), 'utf8')).toMatch(/^dn: .*,o=acme$/m);
  expect(statSync(join(cwd, 'out.ldif')).mode & 0o077).toBe(0);
});

test('an export that fails or is interrupted leaves the existing file, and never overwrites the store', async () => {
  const { cwd, rolebook, backup } = folderWith({ out: 'precious' });
  await rolebook('import -', crowd(4000));
  const before = await backup();
  expect(await rolebook('export --format vcard --group Nobody --output out')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('"Nobody"'),
  });
  expect(await rolebook('export --format csv --output rolebook.db')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('the store itself'),
  });
  const exporting = start(['export', '--format', 'backup', '--output', 'out'], { cwd });
  for await (const { filename } of watch(cwd)) if (filename.endsWith('.partial')) break;
  expect(await exporting.stop('SIGINT')).toMatchObject({ signal: 'SIGINT' });
  expect(readdirSync(cwd).filter((name) => name.startsWith('out'))).toEqual(['out']);
  expect(readFileSync(join(cwd, 'out'), 'utf8')).toBe('precious');
  expect(await backup()).toBe(before);
});

test('a backup taken while the server takes writes restores with whole writes, the same ids, versions, order and links', async () => {
  const { cwd, rolebook } = folderWith({});
  await rolebook('import -', crowd(500));
  const server = await serve([], { cwd });
  await server.addCollection({ type: 'people', name: 'late' });
  let running = true;
  const writing = (async () => {
    for (let index = 0; running && index < 900; index++) {
      const name = `late${index}`;
      await server.apply([
        { createUser: { name, emails: [{ name: 'e' }] } },
        { updateRole: { role: at(`users/${name}`), set: { user: { surname: 'Late' } } } },
        { addRole: { to: at('late'), role: link(`users/${name}`) } },
      ]);
    }
  })();
  await vi.waitFor(async () => expect(await server.roleNames('late')).not.toEqual([]), 60_000);
  expect(await rolebook('export --format backup --output backup.jsonl')).toMatchObject({ code: 0 });
  running = false;
  await writing;

  expect(await rolebook('import backup.jsonl --db copy.db')).toMatchObject({ code: 0 });
  const copy = await serve(['--db', 'copy.db'], { cwd });
  const late = await copy.roleNames('late', { first: 1000 });
  expect(await copy.userNames({ search: 'late', first: 1000 })).toEqual(late);
  expect(await server.roleNames('late', { first: late.length })).toEqual(late);
  for (const path of ['users/P0000', 'users/late0', `users/${late.at(-1)}`])
    expect(await copy.item(path)).toEqual(await server.item(path));
});
