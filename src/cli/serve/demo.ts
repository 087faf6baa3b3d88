import type { RoleFieldsInput, RoleInput, Step } from '../../directory/index.js';
import { avatarOf } from './avatar.js';

const OFFICES = {
  amsterdam: { street: 'Voorbeeldkade 1', postalCode: '1000 AA', city: 'Amsterdam', countryCode: 'NL' },
  berlin: { street: 'Musterstraße 2', postalCode: '10115', city: 'Berlin', countryCode: 'DE' },
  london: { street: '3 Placeholder Lane', postalCode: 'EC1A 1AA', city: 'London', countryCode: 'GB' },
  portland: { street: '4 Sample Street', postalCode: '97201', city: 'Portland', state: 'OR', countryCode: 'US' },
};

type Team = 'engineering' | 'platform' | 'design' | 'sales';
type DemoPerson = [
  name: string,
  firstName: string,
  surname: string,
  born: string,
  office: keyof typeof OFFICES,
  team: Team,
  more?: RoleFieldsInput,
];

/** Each surname means "example", "test" or "made up" in some language. A manager comes before their reports. */
const PEOPLE: readonly DemoPerson[] = [
  ['ada', 'Ada', 'Example', '1985-12-10', 'amsterdam', 'platform', { gender: 'female', titles: 'PhD' }],
  ['bo', 'Bo', 'Sample', '1992-03-14', 'portland', 'engineering'],
  ['cy', 'Cy', 'Placeholder', '1999-07-01', 'london', 'platform'],
  [
    'anne-marie',
    'Anne-Marie Theodora',
    'Voorbeeld',
    '5 Apr 1966',
    'amsterdam',
    'sales',
    { prefix: 'van het', gender: 'v', language: 'nl' },
  ],
  ['jose', 'José', 'Ejemplo', '1978-09-23', 'berlin', 'design', { gender: 'hombre', language: 'es' }],
  ['lukasz', 'Łukasz', 'Przykład', '1988-01-30', 'berlin', 'engineering', { language: 'pl' }],
  ['hanako', '花子', '見本', '1990-05-05', 'portland', 'design', { fullName: '見本 花子', language: 'ja' }],
  ['juergen', 'Jürgen', 'Beispiel', '17.11.1961', 'berlin', 'sales', { gender: 'm', language: 'de' }],
  ['chloe', 'Chloé', 'Exemple', '1995-02-28', 'london', 'design', { language: 'fr' }],
  ['soren', 'Søren', 'Eksempel', '1983-06-18', 'amsterdam', 'engineering', { language: 'da' }],
  ['giulia', 'Giulia', 'Esempio', '1997-10-09', 'berlin', 'sales', { language: 'it' }],
  ['aino', 'Aino', 'Esimerkki', '2000-12-06', 'amsterdam', 'platform', { language: 'fi' }],
  ['deniz', 'Deniz', 'Örnek', '1986-04-23', 'berlin', 'engineering', { language: 'tr' }],
  ['joao', 'João', 'Exemplo', '1974-08-15', 'london', 'sales', { language: 'pt-BR' }],
  ['olga', 'Ольга', 'Пример', '1981-03-08', 'amsterdam', 'engineering', { language: 'ru' }],
  ['amani', 'Amani', 'Mfano', '1993-11-20', 'london', 'platform', { language: 'sw' }],
  ['dewi', 'Dewi', 'Contoh', '1989-08-17', 'amsterdam', 'design', { language: 'id' }],
  ['linh', 'Linh', 'Ví Dụ', '1998-09-02', 'portland', 'engineering', { language: 'vi' }],
  ['eleni', 'Ελένη', 'Παράδειγμα', '1979-05-21', 'berlin', 'sales', { language: 'el' }],
  ['priya', 'Priya', 'Udaharan', '1991-01-26', 'london', 'engineering'],
  ['noor', 'Noor', 'Mithal', '1987-07-07', 'amsterdam', 'design'],
  ['sean', 'Seán', "O'Dummy", '1969-03-17', 'london', 'sales', { courtesy: 'Mr.' }],
  ['tess', 'Tess', 'Testcase', '--02-29', 'portland', 'platform'],
  ['mo', 'Mo', 'Mockup', '2001', 'portland', 'design'],
  ['fay', 'Fay', 'Fixture', '1984-10-31', 'london', 'engineering', { gender: 'woman' }],
  ['lorem', 'Lorem', 'Ipsum', '1970-01-01', 'portland', 'sales'],
  ['chris', 'Christopher', 'Madeup', '1976-06-30', 'portland', 'engineering', { nickname: 'Chris' }],
  ['zsofia', 'Zsófia', 'Példa', '1994-08-20', 'berlin', 'platform', { language: 'hu' }],
  ['tomas', 'Tomáš', 'Příklad', '1982-09-28', 'berlin', 'engineering', { language: 'cs' }],
  ['wim', 'Wim', 'Verzonnen', '1958-04-27', 'amsterdam', 'sales', { gender: 'man', language: 'nl-BE' }],
];

const DIRECTOR = 'ada';

/** Each team's department, head, and the titles of its head and of its other members. */
const TEAMS: Record<Team, [department: string, head: string, headTitle: string, title: string]> = {
  engineering: ['Engineering', 'bo', 'Head of Engineering', 'Software Engineer'],
  platform: ['Engineering', 'cy', 'Platform Lead', 'Site Reliability Engineer'],
  design: ['Design', 'jose', 'Head of Design', 'Product Designer'],
  sales: ['Sales', 'anne-marie', 'Head of Sales', 'Account Manager'],
};

/** Lists leave them out, unless `status` asks. */
const LEAVER: DemoPerson = ['otto', 'Otto', 'Stand-In', '1959-02-11', 'berlin', 'sales', { active: false }];

function jobOf(name: string, team: Team): { jobTitle: string; department: string; manager?: string } {
  const [department, head, headTitle, title] = TEAMS[team];
  if (name === DIRECTOR) return { jobTitle: 'Managing Director', department: 'Management' };
  if (name !== head) return { jobTitle: title, department, manager: head };
  return { jobTitle: headTitle, department, manager: team === 'platform' ? TEAMS.engineering[1] : DIRECTOR };
}

function person(
  [name, firstName, surname, dateOfBirth, office, team, more]: DemoPerson,
  index: number,
): RoleFieldsInput {
  // 555-0100 to 555-0199 are set aside for fiction.
  const work = {
    name: 'work',
    organization: 'Example Works',
    ...OFFICES[office],
    phones: [`+1 503 555-01${40 + index}`],
  };
  const home = index % 3 === 0;
  const { manager, ...job } = jobOf(name, team);
  return {
    name,
    firstName,
    surname,
    dateOfBirth,
    ...job,
    manager: manager && { path: ['users', manager] },
    attributes: [{ key: 'photo', values: [avatarOf(name)] }],
    ...more,
    emails: [
      { name: 'work', address: `${name}@example.org` },
      ...(home ? [{ name: 'home', address: `${name}@example.net`, location: 'home' }] : []),
    ],
    locations: [work, ...(home ? [{ name: 'home', city: work.city, countryCode: work.countryCode }] : [])],
    systems: team === 'platform' ? [{ name: 'build', hostname: 'build.example.org', username: name, os: 'Linux' }] : [],
  };
}

function group(name: Team, description: string, path: readonly string[] = []): Step {
  const roles = PEOPLE.filter((row) => row[5] === name).map(
    ([member]): RoleInput => ({ link: { path: ['users', member] } }),
  );
  return { addCollection: { to: { path }, type: 'people', name, description, roles } };
}

export function demoSteps(): Step[] {
  const subscribers = PEOPLE.slice(0, 5).map(
    ([name]): RoleInput => ({ link: { path: ['users', name, 'emails', 'work'] } }),
  );
  const outsider = { email: { phrase: 'Example Gazette', address: 'press@example.com' } };
  return [
    ...[...PEOPLE, LEAVER].map((row, index) => ({ createUser: person(row, index) })),
    group('engineering', 'Builds the product.'),
    group('platform', 'Keeps it running.', ['engineering']),
    group('design', 'Decides how it looks.'),
    group('sales', 'Finds those who need it.'),
    {
      addCollection: {
        type: 'mailgroup',
        name: 'announce',
        description: 'News for staff and press.',
        roles: [...subscribers, outsider],
      },
    },
  ];
}
