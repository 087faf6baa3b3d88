import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, serve } from '../support/command.js';
import { temporaryFolder } from '../support/stores.js';

test("a store that was cut to nothing does not replace last night's backup, and serve says that it makes a new one", async () => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, 'rolebook.db'), '');
  writeFileSync(join(cwd, 'backup'), 'good');
  expect(await run(['export', '--format', 'backup', '--output', 'backup'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('the file is empty'),
  });
  expect([readFileSync(join(cwd, 'backup'), 'utf8'), statSync(join(cwd, 'rolebook.db')).size]).toEqual(['good', 0]);
  expect((await (await serve([], { cwd })).stop()).stderr).toMatch(/The file was empty .* a new store was made/);
});
