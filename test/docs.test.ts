import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { demoSteps } from '../src/cli/demo.js';
import { open } from './support/stores.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'), { recursive: true }).map((name) => join('docs', name)),
].filter((name) => name.endsWith('.md'));
const read = (page) => readFileSync(join(root, page), 'utf8');
const matchesOf = (pattern) =>
  pages.flatMap((page) => Array.from(read(page).matchAll(pattern), ([, text]) => ({ page, text })));

test.each(matchesOf(/```graphql\n(.*?)```/gs))('an example in $page runs on the demo', async ({ text }) => {
  const api = await open('memory');
  await api.directory.apply(demoSteps());
  expect(Object.values(await api.ask(text))).not.toContain(null);
});

test('every link in the docs leads to a file, and to a heading in it', () => {
  const links = matchesOf(/\]\((?!http)([^)]+)\)/g);
  const broken = links.filter(({ page, text }) => {
    const [file, heading] = text.split('#');
    const target = file === '' ? page : join(dirname(page), file);
    if (!existsSync(join(root, target))) return true;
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
