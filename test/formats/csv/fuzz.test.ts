import { it } from 'vitest';
import { expectSurvivesDamage } from '../damage.js';
import { GERMAN_OUTLOOK, GOOGLE, OLD_GOOGLE, OUTLOOK, THUNDERBIRD } from './samples.js';

const OURS = GOOGLE.replace('Middle Name', 'Rolebook Name').replace('Website 1 - Value', 'System 1 - Hostname');
const CSVDE = `DN,objectClass,cn,objectGUID,memberOf,proxyAddresses,userAccountControl\n"CN=A,DC=b",user,X'4bc3b6',X'${'1b'.repeat(16)}',"CN=G,DC=b",SMTP:a@example.org,514`;
const GUESSED =
  'Member,Write to,Best number,Manager,Status,Tags\nIda Kohl,ida@example.org,020 7946 0011 / 07700 900123,Tom,Left,"""A"",""B"""';
const NO_HEADER = 'Ida;Kohl;ida@example.org\nTom;Beck;tom@example.org';
const LIST = 'To: Ida Kohl <ida@example.org>, "Beck, Tom" <tom@example.org>\nbo@example.org (Bo)';
const FILES = [GOOGLE, OLD_GOOGLE, OUTLOOK, GERMAN_OUTLOOK, THUNDERBIRD, OURS, CSVDE, GUESSED, NO_HEADER, LIST];
const PIECES = [...",;|'@", '","', '""', ' ::: ', '* ', '="', ',4/5/1966,', 'sep=', ',id,', ',Country Code,'];

it('yields only what the model accepts from a damaged table', { timeout: 0 }, () =>
  expectSurvivesDamage(FILES, PIECES, { format: 'csv' }),
);
