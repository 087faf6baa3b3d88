import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';

export interface Person {
  readonly login: string;
  readonly firstName: string;
  readonly surname: string;
  readonly work: string;
  readonly home: string;
  readonly street: string;
  readonly postalCode: string;
  readonly city: string;
  readonly countryCode: string;
  readonly phone: string;
}

export interface Variety {
  /** Every tenth person has the same name. */
  readonly namesakes?: boolean;
  /** In LDIF, each has a phone number too. */
  readonly phones?: boolean;
  /** In LDIF, each has a country too. */
  readonly countries?: boolean;
  /** In LDIF, each manager has ten reports, and after every nine people comes one more who has left. */
  readonly company?: boolean;
}

const SYLLABLES =
  'an be cor da el fi gör ha is jo ka lé mar ni ol pe qui ro sa tu ul ve wi xa yo zo bru chi dre flo'.split(' ');
const COUNTRIES = 'BR DE FR GB IN JP NL US'.split(' ');

/** A number from 0 up to `range` that depends only on its arguments. */
export function seeded(index: number, salt: number, range: number): number {
  let bits = Math.imul(index + 1, 0x9e3779b1) ^ Math.imul(salt + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return ((bits ^ (bits >>> 16)) >>> 0) % range;
}

function word(index: number, salt: number, syllables: number): string {
  const text = Array.from(
    { length: syllables },
    (_, place) => SYLLABLES[seeded(index, salt + place, SYLLABLES.length)],
  ).join('');
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** One of 900 first names, 27,000 surnames and 900 cities. */
export function personAt(index: number, { namesakes }: Variety = {}): Person {
  const [firstName, surname] =
    namesakes && index % 10 === 0 ? ['Sam', 'Same'] : [word(index, 0, 2), word(index, 10, 3)];
  const local = `${firstName}.${surname}${index}`.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');
  return {
    login: `u${index}`,
    firstName,
    surname,
    work: `${local}@example.org`,
    home: `${local}@example.net`,
    street: `${word(index, 20, 3)} Street ${1 + seeded(index, 30, 200)}`,
    postalCode: String(10_000 + seeded(index, 31, 90_000)),
    city: `${word(index, 40, 2)}ton`,
    countryCode: COUNTRIES[seeded(index, 45, COUNTRIES.length)] ?? '',
    phone: `+1 555 ${String(seeded(index, 50, 10_000_000)).padStart(7, '0')}`,
  };
}

const vcard = (p: Person): string[] => [
  'BEGIN:VCARD',
  'VERSION:3.0',
  `FN:${p.firstName} ${p.surname}`,
  `N:${p.surname};${p.firstName};;;`,
  `EMAIL;TYPE=work:${p.work}`,
  `EMAIL;TYPE=home:${p.home}`,
  `ADR;TYPE=work:;;${p.street};${p.city};;${p.postalCode};`,
  'END:VCARD',
];

const ldif = (p: Person, { phones, countries }: Variety): string[] => [
  `dn: uid=${p.login},ou=people,dc=example,dc=org`,
  'objectClass: inetOrgPerson',
  `uid: ${p.login}`,
  `cn: ${p.firstName} ${p.surname}`,
  `givenName: ${p.firstName}`,
  `sn: ${p.surname}`,
  `mail: ${p.work}`,
  `mail: ${p.home}`,
  `street: ${p.street}`,
  `postalCode: ${p.postalCode}`,
  `l: ${p.city}`,
  ...(countries ? [`c: ${p.countryCode}`] : []),
  ...(phones ? [`telephoneNumber: ${p.phone}`] : []),
  '',
];

export const REPORTS_EACH = 10;

function companyEntries(index: number, variety: Variety): string[] {
  const entry = (person: Person, more: string[]): string[] => [...ldif(person, variety).slice(0, -1), ...more, ''];
  const manager =
    index > 0 ? [`manager: uid=u${Math.floor((index - 1) / REPORTS_EACH)},ou=people,dc=example,dc=org`] : [];
  const leaver = index % 9 === 8 ? entry(personAt(index + 1e8), ['nsAccountLock: true']) : [];
  return [...entry(personAt(index), manager), ...leaver];
}

const csv = (p: Person): string[] => [
  [p.firstName, p.surname, p.work, p.home, p.street, p.postalCode, p.city].join(','),
];
const CSV_HEADER =
  'First Name,Last Name,E-mail Address,E-mail 2 Address,Business Street,Business Postal Code,Business City\r\n';

const LINES = { vcard, csv, ldif };
export type Format = keyof typeof LINES;
export const FORMATS = Object.keys(LINES) as Format[];

export function writePeople(path: string, format: Format, count: number, variety: Variety): Promise<void> {
  function* text(): Generator<string> {
    if (format === 'csv') yield CSV_HEADER;
    for (let index = 0; index < count; index++) {
      const lines = variety.company ? companyEntries(index, variety) : LINES[format](personAt(index, variety), variety);
      yield `${lines.join('\r\n')}\r\n`;
    }
  }
  return pipeline(text, createWriteStream(path));
}

/** An HR table. On a later night one person in a hundred differs: of ten such, one is a newcomer in a leaver's place, and one has a new name. */
export function staffFile(count: number, night: number): string {
  const rows = Array.from({ length: count }, (_, index) => {
    const version = index % 100 === 0 ? night : 0;
    const kind = version > 0 ? (index / 100) % 10 : undefined;
    const p = personAt(kind === 0 || kind === 1 ? index + count : index);
    const job = [`Grade ${(index + version) % 20}`, `Team ${(index + version) % 200}`];
    return `${[`E${kind === 0 ? index + count : index}`, p.firstName, p.surname, p.work, p.phone, p.street, p.postalCode, p.city, ...job].join(',')}\n`;
  });
  const header = 'Employee ID,First Name,Last Name,Work Email,Work Phone,Work Street,Work Postal Code,Work City';
  return `${header},Job Title,Groups\n${rows.join('')}`;
}
