import { card } from './reading.js';

export const PHONE_EXPORT = card(
  'VERSION:2.1',
  'N;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:M=C3=',
  '=BCller;Zo=C3=AB;;;',
  'TEL;CELL;PREF:06 1234',
  'TEL;WORK;FAX:015 99',
  'PHOTO;ENCODING=BASE64;JPEG:QUJD',
  ' REVG',
  'R0hJ',
  '',
  '',
  'EMAIL;INTERNET;HOME:zoe@example.org',
);

export const DESKTOP_EXPORT = card(
  'UID:7d1c',
  'FN:Hélène Lefèvre',
  'N:Lefèvre;Hélène;;Dr.;PhD',
  'ORG:Société Générique;Recherche',
  'item1.EMAIL;type=INTERNET;type=pref:helene@example.org',
  'item1.X-ABLabel:Chorale',
  'ADR;TYPE=WORK:;;3 rue du Marché;Orléans;;45000;France',
  'NOTE:Première ligne\\nseconde\\, plus',
  '  longue',
  'URL:https\\://example.org/',
  'BDAY:1604-02-03',
  'CATEGORIES:Amis,Musique',
);

export const GROUP_EXPORT = card(
  'VERSION:4.0',
  'KIND:group',
  'FN:Choir',
  'MEMBER:urn:uuid:7d1c',
  'MEMBER:mailto:zoe@example.org',
);

export const AGENT_EXPORT = card('VERSION:2.1', 'FN:Ada', 'AGENT:', card('FN:Bo', 'TEL:2').trim(), 'TEL:1');
