import { it } from 'vitest';
import { expectSurvivesDamage } from '../damage.js';
import { GERMAN_OUTLOOK, GOOGLE, OLD_GOOGLE, OUTLOOK, THUNDERBIRD } from './samples.js';

const OURS = GOOGLE.replace('Middle Name', 'Rolebook Name').replace('Website 1 - Value', 'System 1 - Hostname');
const FILES = [GOOGLE, OLD_GOOGLE, OUTLOOK, GERMAN_OUTLOOK, THUNDERBIRD, OURS];
const PIECES = [...",;|'@", '","', '""', ' ::: ', '* ', '="', ',4/5/1966,', 'sep=', ',id,', ',Country Code,'];

it('yields only what the model accepts from a damaged table', { timeout: 0 }, () =>
  expectSurvivesDamage(FILES, PIECES, { format: 'csv' }),
);
