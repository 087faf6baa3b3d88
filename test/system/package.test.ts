import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { clientOf } from '../support/client.js';
import { execute, ROOT, tool, typeErrors } from '../support/programs.js';

const folder = mkdtempSync(join(tmpdir(), 'rolebook-'));
const [checkout, app] = [join(folder, 'checkout'), join(folder, 'app')];
const BINDING = 'node_modules/better-sqlite3/build/Release/better_sqlite3.node';
/** `npm run` sets variables that would point npm back at the checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|config_local)/.test(name)),
);
const packed = {};

async function succeed(cwd, file, ...args) {
  const { code, stdout, stderr } = await execute(file, args, { cwd, env });
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

beforeAll(async () => {
  // Packing builds anew, and other tests are using the checkout's own dist.
  cpSync(ROOT, checkout, { recursive: true, filter: (path) => !/^(node_modules|dist|\.git)$/.test(basename(path)) });
  symlinkSync(join(ROOT, 'node_modules'), join(checkout, 'node_modules'));
  mkdirSync(join(checkout, 'dist'));
  writeFileSync(join(checkout, 'dist/stale.js'), '');
  const [{ filename, files }] = JSON.parse(await succeed(checkout, 'npm', 'pack', '--json', '--silent'));
  Object.assign(packed, { tarball: join(checkout, filename), files: files.map(({ path }) => path) });

  mkdirSync(app);
  writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
  // The SQLite driver would take minutes to compile again, so it gets the checkout's version, and its binary.
  const { version } = JSON.parse(readFileSync(join(ROOT, 'node_modules/better-sqlite3/package.json'), 'utf8'));
  const quickly = ['--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
  await succeed(app, 'npm', 'install', ...quickly, packed.tarball, `better-sqlite3@${version}`);
  cpSync(join(ROOT, BINDING), join(app, BINDING));
}, 300_000);
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('the package holds only built files and the manual, and none from an earlier build', () => {
  const sourceOf = (file) => join(ROOT, file.replace(/^dist\/(.*?)\.(js|d\.ts)$/, 'src/$1.ts'));
  const isBuilt = (file) => file.startsWith('dist/web/') || (file.startsWith('dist/') && existsSync(sourceOf(file)));
  const others = packed.files.filter((file) => !isBuilt(file));
  const manual = readdirSync(join(ROOT, 'docs'), { recursive: true })
    .map((name) => `docs/${name}`)
    .filter((path) => statSync(join(ROOT, path)).isFile());
  expect(others.sort()).toEqual(
    ['CONTRIBUTING.md', 'LICENSE', 'README.md', ...manual, 'package.json', 'schema.graphql'].sort(),
  );
});

test('every relative link in the installed README leads to a file', () => {
  const installed = join(app, 'node_modules/rolebook');
  const links = readFileSync(join(installed, 'README.md'), 'utf8').matchAll(/\]\((?!http)([^)#]+)/g);
  const files = Array.from(links, ([, file]) => file);
  expect(files.length).toBeGreaterThan(20);
  expect(files.filter((file) => !existsSync(join(installed, file)))).toEqual([]);
});

test('publint and attw find nothing wrong', async () => {
  expect(await succeed(app, tool('publint'), '--strict', packed.tarball)).toContain('All good');
  await succeed(app, tool('attw'), packed.tarball, '--profile', 'esm-only', '--exclude-entrypoints', 'schema.graphql');
});

test('the installed command imports a file, and serves it', async () => {
  const rolebook = join(app, 'node_modules/.bin/rolebook');
  writeFileSync(join(app, 'bo.vcf'), 'BEGIN:VCARD\r\nVERSION:4.0\r\nFN:Bo Reed\r\nEND:VCARD\r\n');
  expect(await succeed(app, rolebook, 'import', 'bo.vcf')).toContain('1 created');
  const server = spawn(rolebook, ['serve', '--port', '0', '--log-level', 'error'], {
    cwd: app,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => server.kill('SIGKILL'));
  const [url, appUrl] = String(await once(server.stdout, 'data')).match(/http:\S+/g);
  const [, script] = /src="([^"]+)"/.exec(await (await fetch(appUrl)).text());
  expect((await fetch(new URL(script, appUrl))).headers.get('content-type')).toContain('text/javascript');
  expect(await clientOf(fetch, url).ask('{ users { nodes { fullName } } }')).toEqual({
    users: { nodes: [{ fullName: 'Bo Reed' }] },
  });
  server.kill();
  expect(await once(server, 'exit')).toEqual([0, null]);
});

test("the library page's first program type-checks under strict with nothing else installed, and runs", async () => {
  const [, program] = /```ts\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/library.md'), 'utf8'));
  writeFileSync(join(app, 'program.ts'), program);
  expect(await typeErrors(app, 'program.ts')).toBe('');
  expect(await succeed(app, process.execPath, 'program.js')).toBe('work\n');
  writeFileSync(join(app, 'wrong.ts'), program.replace('email.domain', 'email.city'));
  expect(await typeErrors(app, 'wrong.ts')).toContain("Property 'city' does not exist");
});

test("every entry point type-checks with Node's types alone", async () => {
  const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const entries = Object.keys(exports).filter((name) => exports[name].types);
  writeFileSync(join(app, 'all.ts'), entries.map((name) => `import 'rolebook${name.slice(1)}';\n`).join(''));
  expect(await typeErrors(app, '--typeRoots', join(ROOT, 'node_modules/@types'), 'all.ts')).toBe('');
  await succeed(app, process.execPath, 'all.js');
});
