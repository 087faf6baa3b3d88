import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MAIN } from '../support/command.js';
import { card } from '../support/people.js';
import { temporaryFolder } from '../support/stores.js';

test('on a terminal, an import and an export draw a progress bar, and clear it', () => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, 'a.vcf'), card('FN:Ada'));
  // util-linux's script runs a command on a terminal of its own.
  const onTerminal = (line) =>
    execFileSync('script', ['-qec', `"$NODE" "$MAIN" ${line}`, '/dev/null'], {
      cwd,
      encoding: 'utf8',
      env: { ...process.env, NODE: process.execPath, MAIN },
    }).split('\r\u001b[K');
  expect(onTerminal('import a.vcf')).toEqual([
    '',
    expect.stringMatching(/^\[#+\] 100% .*a\.vcf$/),
    expect.stringMatching(/^a\.vcf: 1 created/),
  ]);
  expect(onTerminal('export --format backup --output out')).toEqual(['', expect.stringMatching(/^\[#+\] 100% /), '']);
});
