import { it } from 'vitest';
import { expectSurvivesDamage } from '../damage.js';
import { ARCHIVE } from './samples.js';

const PIECES = [
  ...['\\\n', '#', '(', ')', ' = user(', '= "\\u0000"', '= "\\ud800"', '= ""', '\ntabstop = ', '\nuser ', '\nlist '],
  ...['attribute ', 'name ', 'group ', 'phone ', 'external_id ', 'email '].flatMap((word) => [
    `\n    ${word}`,
    `\n        ${word}`,
  ]),
];

it('yields only what the model accepts from a damaged archive', { timeout: 0 }, () =>
  expectSurvivesDamage([ARCHIVE], PIECES, { format: 'archive' }),
);
