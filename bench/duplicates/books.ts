// Address books with known duplicates.
import { existsSync, readFileSync } from 'node:fs';
import {
  newPerson,
  type Person,
  plain,
  Random,
  type Row,
  typedNumber,
  withSlip,
  withWrongDate,
  word,
} from './population.js';

export interface Entry {
  /** The same for all entries of one person. */
  readonly person: number;
  readonly row: Row;
}

/** Each list of entries is one CSV file. */
export type Book = readonly (readonly Entry[])[];

/** Undefined without the shared data. The social security number is left out. */
export function febrl(name: string): Book | undefined {
  const file = new URL(`../../../shared/linkage/${name}.csv`, import.meta.url);
  if (!existsSync(file)) return undefined;
  const lines = readFileSync(file, 'utf8').trim().split('\n').slice(1);
  const entries = lines.map((line) => {
    const [id = '', first, surname, number, street, second, city, code, state, birthday] = line
      .split(',')
      .map((cell) => cell.trim());
    const address = { Street: `${number} ${street}`.trim(), 'Street 2': second, City: city, ZIP: code, State: state };
    return {
      person: Number(id.split('-')[1]),
      row: { 'First Name': first, 'Last Name': surname, Birthday: birthday, ...address },
    };
  });
  return [entries];
}

function shuffled<T>(random: Random, values: readonly T[]): T[] {
  return values
    .map((value) => ({ value, place: random.below(1e9) }))
    .sort((a, b) => a.place - b.place)
    .map(({ value }) => value);
}

function withGaps(random: Random, row: Row, share: number): Row {
  return Object.fromEntries(
    Object.entries(row).map(([header, value]) => [header, random.chance(share) ? undefined : value]),
  );
}

/** The names as someone else might have entered them. */
function enteredNames(random: Random, { firstName, nicknames, surname }: Person, slips: number): Row {
  let first = nicknames.length > 0 && random.chance(0.25) ? random.pick(nicknames) : firstName;
  if (random.chance(0.04)) first = `${first.charAt(0)}.`;
  const last = random.chance(0.02) ? word(random.below(5000), 10) : surname;
  const names = [first, last].map((name) => (name.length > 2 && random.chance(slips) ? withSlip(random, name) : name));
  if (random.chance(0.05)) names.reverse();
  return { 'First Name': names[0], 'Last Name': names[1] };
}

/** Only names, birthday, city and email. A fifth of the values are missing, and a person is there up to seven times. */
export function sparseList(size: number, seed: number): Book {
  const random = new Random(seed);
  const entries: Entry[] = [];
  for (let person = 0; entries.length < size; person++) {
    const own = newPerson(random);
    const slipped = (text: string): string => (random.chance(0.15) ? withSlip(random, text) : text);
    for (let copies = 1 + random.below(7); copies > 0; copies--) {
      const [local = '', domain = ''] = own.email.split('@');
      const row = {
        ...enteredNames(random, own, 0.15),
        Birthday: random.chance(0.25) ? withWrongDate(random, own.birthday) : own.birthday,
        City: random.chance(0.05) ? newPerson(random).city : slipped(own.city),
        Email: random.chance(0.05) ? newPerson(random, own).email : `${slipped(local)}@${domain}`,
      };
      entries.push({ person, row: withGaps(random, row, 0.2) });
    }
  }
  return [shuffled(random, entries.slice(0, size))];
}

/** What one person in twenty has in common, in the runs that measure time and memory. */
export type Crowd = 'name' | 'switchboard' | 'mailbox';

/** Households with one address, line and perhaps mailbox; colleagues with one office and switchboard; and namesakes. */
export function addressBook(
  size: number,
  seed: number,
  { duplicates = 0.15, crowd = undefined as Crowd | undefined } = {},
): Book {
  const random = new Random(seed);
  const people: (Person & { company?: string })[] = [];
  while (people.length < size) {
    const head = newPerson(random);
    const { street, postalCode, city, landline } = head;
    const place = { street, postalCode, city, landline };
    const kind = random.below(100);
    if (kind < 20) {
      const mailbox = random.chance(0.4) ? { email: head.email } : {};
      people.push(head);
      for (let others = 1 + random.below(3); others > 0; others--) {
        const relative = newPerson(random, random.chance(0.8) ? { surname: head.surname } : {});
        const twin = random.chance(0.02) ? { birthday: head.birthday } : {};
        if (relative.firstName !== head.firstName || random.chance(0.3))
          people.push({ ...relative, ...place, ...mailbox, ...twin });
      }
    } else if (kind < 26) {
      const company = word(random.below(1e6), 60);
      for (let staff = 2 + random.rank(30, 3); staff > 0; staff--) {
        const colleague = newPerson(random);
        const email = `${plain(`${colleague.firstName}.${colleague.surname}`)}@${plain(company)}.example`;
        people.push({ ...colleague, ...place, company, email });
      }
    } else people.push(kind < 30 && people.length > 0 ? newPerson(random, random.pick(people)) : head);
  }
  const entries: Entry[] = [];
  for (const [person, drawn] of people.entries()) {
    const shared = {
      name: { firstName: 'Sam', nicknames: [], surname: 'Same' },
      switchboard: { landline: '2079460000' },
      mailbox: { email: 'office@example.org' },
    };
    const inCrowd = crowd && person % 20 === 0 ? crowd : undefined;
    const own = { ...drawn, ...(inCrowd && shared[inCrowd]) };
    for (let copy = 0; entries.length < size && (copy === 0 || random.chance(duplicates)); copy++) {
      const home = copy > 0 && random.chance(0.15) ? newPerson(random) : own;
      const side = own.company ? 'Business' : 'Home';
      const address = {
        [`${side} Street`]: home.street,
        [`${side} Postal Code`]: home.postalCode,
        [`${side} City`]: home.city,
      };
      const details = {
        Birthday: random.chance(0.4)
          ? undefined
          : copy > 0 && random.chance(0.05)
            ? withWrongDate(random, own.birthday)
            : own.birthday,
        Email: copy > 0 && random.chance(0.3) ? newPerson(random, own).email : own.email,
        Mobile: typedNumber(random, copy > 0 && random.chance(0.1) ? newPerson(random).mobile : own.mobile),
        [`${side} Phone`]: typedNumber(random, home.landline),
        Company: own.company,
      };
      const names =
        copy > 0 ? enteredNames(random, own, 0.06) : { 'First Name': own.firstName, 'Last Name': own.surname };
      const always =
        inCrowd === 'mailbox'
          ? { Email: own.email }
          : inCrowd === 'switchboard'
            ? { [`${side} Phone`]: `0${own.landline}` }
            : {};
      entries.push({
        person,
        row: { ...names, ...withGaps(random, details, 0.3), ...(random.chance(0.6) && address), ...always },
      });
    }
  }
  return [shuffled(random, entries)];
}

/** An HR file, and a phone's cards: a name or nickname, and one number or address. A quarter are of outsiders. */
export function phoneAndStaff(staffSize: number, cardCount: number, seed: number, onSwitchboard = 0): Book {
  const random = new Random(seed);
  const logins = new Map<string, number>();
  const staff = Array.from({ length: staffSize }, (_, index) => {
    const own = newPerson(random);
    const login = plain(`${own.firstName}.${own.surname}`);
    logins.set(login, (logins.get(login) ?? 0) + 1);
    const email = `${login}${logins.get(login) === 1 ? '' : logins.get(login)}@firm.example`;
    return { ...own, email, landline: random.chance(onSwitchboard) ? '2079460000' : `20794${10_000 + index}` };
  });
  const rows = staff.map((own, person) => ({
    person,
    row: {
      'First Name': own.firstName,
      'Last Name': own.surname,
      Birthday: own.birthday,
      Email: own.email,
      Mobile: `+44 ${own.mobile}`,
      'Business Phone': `+44 ${own.landline}`,
      Company: 'Firm',
    },
  }));
  const cards = shuffled(random, [...staff.entries()])
    .slice(0, cardCount)
    .map(([index, employee]) => {
      const [person, own] = random.chance(0.25) ? [staffSize + index, newPerson(random)] : [index, employee];
      const short = random.pick([own.firstName, ...own.nicknames]);
      const full = `${own.firstName} ${own.surname}`;
      const name = random.pick([
        full,
        full,
        withSlip(random, full),
        `${short} ${own.surname}`,
        `${short} ${own.surname}`,
        short,
        `${short} ${own.surname.charAt(0)}.`,
        `${own.surname}, ${own.firstName}`,
        `${own.firstName.charAt(0)}. ${own.surname}`,
      ]);
      const contact = random.pick<Row>([
        { Mobile: typedNumber(random, own.mobile) },
        { Mobile: typedNumber(random, own.mobile) },
        { Phone: typedNumber(random, own.landline) },
        { Email: random.pick([own.email, own.email.toUpperCase()]) },
      ]);
      return { person, row: { Name: name, ...contact } };
    });
  return [rows, cards];
}

/** The text of each file. A login is the row's number in the whole book, and so says nothing of its person. */
export function csvFiles(book: Book): string[] {
  let login = 0;
  return book.map((entries) => {
    const headers = [...new Set(entries.flatMap(({ row }) => Object.keys(row)))];
    const lines = entries.map(({ row }) =>
      [`row${login++}`, ...headers.map((header) => `"${row[header] ?? ''}"`)].join(),
    );
    return [['Login', ...headers].join(), ...lines].join('\n');
  });
}
