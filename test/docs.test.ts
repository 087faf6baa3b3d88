import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { demoSteps } from '../src/cli/serve/demo.js';
import { clientOf } from './support/client.js';
import { execute, ROOT, typeErrors } from './support/programs.js';
import { open, temporaryFolder } from './support/stores.js';

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((name) => join('docs', name)),
].filter((name) => name.endsWith('.md'));
const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const matchesOf = (pattern) =>
  pages.flatMap((page) => Array.from(read(page).matchAll(pattern), ([, text]) => ({ page, text })));

test.each(matchesOf(/```graphql\n(.*?)```/gs))('an example in $page runs on the demo', async ({ text }) => {
  const api = await open('memory');
  await api.directory.apply(demoSteps());
  expect(Object.values(await api.ask(text))).not.toContain(null);
});

describe('a program that imports the package,', () => {
  // Inside the checkout, "rolebook" resolves to the package itself.
  const folder = join(ROOT, 'test/generated/docs');
  const programs = matchesOf(/```[jt]s\n(.*?)```/gs)
    .filter(({ text }) => /from 'rolebook\b/.test(text))
    .map((program, index) => ({ ...program, file: join(folder, `program-${index}`) }));
  const servers = programs.filter(({ text }) => text.includes('.listen('));

  beforeAll(async () => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    for (const { file, text } of programs) writeFileSync(`${file}.ts`, text);
    expect(
      await typeErrors(ROOT, '--types', 'node', '--skipLibCheck', ...programs.map(({ file }) => `${file}.ts`)),
    ).toBe('');
  });

  test.each(programs.filter((program) => !servers.includes(program)))(
    'in $page prints what its comments say, and ends',
    async ({ file, text }) => {
      const stdout = Array.from(text.matchAll(/console\.log\(.*; \/\/ (.*\n)/g), ([, line]) => line).join('');
      expect(await execute(process.execPath, [`${file}.js`], { cwd: temporaryFolder() })).toEqual({
        code: 0,
        stdout,
        stderr: '',
      });
    },
  );

  test.each(servers)('in $page serves the API, and ends when it is told to', async ({ file }) => {
    const args = ['--import', join(ROOT, 'test/support/any-port.mjs'), `${file}.js`];
    const server = spawn(process.execPath, args, { cwd: temporaryFolder(), stdio: ['ignore', 'pipe', 'inherit'] });
    onTestFinished(() => server.kill('SIGKILL'));
    const origin = String(await once(server.stdout, 'data')).trim();
    await expect(clientOf(fetch, `${origin}/graphql`).ask('{ __typename }')).rejects.toMatchObject({
      code: 'UNAUTHENTICATED',
    });
    server.kill();
    expect(await once(server, 'exit')).toEqual([0, null]);
  });
});

test('every link in the docs leads to a file, and to a heading in it', () => {
  const links = matchesOf(/\]\((?!http)([^)]+)\)/g);
  const broken = links.filter(({ page, text }) => {
    const [file, heading] = text.split('#');
    const target = file === '' ? page : join(dirname(page), file);
    if (!existsSync(join(ROOT, target))) return true;
    return (
      heading !== undefined &&
      !read(target)
        .toLowerCase()
        .includes(`# ${heading.replaceAll('-', ' ')}\n`)
    );
  });
  expect(links.length).toBeGreaterThan(20);
  expect(broken).toEqual([]);
});
