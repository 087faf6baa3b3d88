import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, typeErrors } from '../support/programs.js';
import { frozenJson, frozenPath } from './frozen.js';

const { paths, values } = frozenJson('exports.json');

test('the package keeps its entry points and its command', () => {
  const { exports, bin } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(Object.keys(exports)).toEqual(expect.arrayContaining(paths));
  expect(bin).toHaveProperty('rolebook');
});

test.each(Object.entries(values))('%s keeps every export at run time', async (entryPoint, names) => {
  expect(Object.keys(await import(entryPoint))).toEqual(expect.arrayContaining(names));
});

test("release 1's exported names, its types, a program and its example store still type-check", async () => {
  const files = [
    frozenPath('exports.ts'),
    frozenPath('own-store/map-store.ts'),
    'test/release-1/types/comparison.ts',
    'test/release-1/types/program.ts',
  ];
  expect(await typeErrors(ROOT, '--noEmit', '--skipLibCheck', '--noErrorTruncation', ...files)).toBe('');
});
