// The peers' storage: normalised, indexed, and as durable as Rolebook's, with as long a write-ahead log.
import Database from 'better-sqlite3';
import { cursorOf, type Email, idIn, type Location, type UserInput, type UsersArguments } from './api.js';

export type User = { id: number; name: string; fullName: string };
type Owned<Row> = Row & { userId: number };
type Connection = { nodes: User[]; pageInfo: { hasNextPage: boolean; endCursor?: string } };

const SCHEMA = `
  pragma journal_mode = wal;
  pragma synchronous = full;
  pragma wal_autocheckpoint = 16000;
  pragma foreign_keys = on;
  pragma temp_store = memory;
  pragma mmap_size = 2147418112;
  create table if not exists users (
    id integer primary key, name text not null unique, first_name text not null, surname text not null,
    full_name text not null);
  create table if not exists emails (
    id integer primary key, user_id integer not null references users, name text not null, address text not null);
  create index if not exists emails_user on emails (user_id);
  create index if not exists emails_address on emails (address);
  create table if not exists locations (
    id integer primary key, user_id integer not null references users, name text not null, street text,
    postal_code text, city text, country_code text, phones text not null);
  create index if not exists locations_user on locations (user_id);
  create virtual table if not exists user_words using fts5 (
    words, content = '', contentless_delete = 1, detail = none, prefix = '2 3 4',
    tokenize = 'unicode61 remove_diacritics 2');`;

const USER = 'select id, name, full_name as fullName from users';
const IN_LIST = 'in (select value from json_each(?))';

export function openTables(path: string) {
  const database = new Database(path).exec(SCHEMA);
  const select = <Row>(sql: string) => database.prepare<unknown[], Row>(sql);
  const byName = select<User>(`${USER} where name = ?`);
  const byNames = select<User>(`${USER} where name ${IN_LIST}`);
  // With a bare parameter as its limit, SQLite would plan the statement again for each call.
  const page = select<User>(`${USER} where id > ? order by id limit ? + 1`);
  const byAddress = select<User>(
    `${USER} where id in (select user_id from emails where address = ?) and id > ? order by id limit ? + 1`,
  );
  const byWords = select<User>(`${USER} where id in (
    select rowid from user_words where user_words match ? and rowid > ? order by rowid limit ? + 1) order by id`);
  const emails = select<Owned<Email>>(
    `select user_id as userId, name, address from emails where user_id ${IN_LIST} order by user_id, id`,
  );
  const locations = select<Owned<Location>>(`select user_id as userId, name, street, city, country_code as countryCode
    from locations where user_id ${IN_LIST} order by user_id, id`);
  const insertUser = database.prepare('insert into users values (null, ?, ?, ?, ?)');
  const insertEmail = database.prepare('insert into emails values (null, ?, ?, ?)');
  const insertLocation = database.prepare('insert into locations values (null, ?, ?, ?, ?, ?, ?, ?)');
  const insertWords = database.prepare('insert into user_words (rowid, words) values (?, ?)');

  function insert(input: UserInput): User {
    const fullName = `${input.firstName} ${input.surname}`;
    const id = Number(insertUser.run(input.name, input.firstName, input.surname, fullName).lastInsertRowid);
    const words = [input.name, fullName];
    for (const { name, address } of input.emails) {
      insertEmail.run(id, name, address);
      words.push(address);
    }
    for (const { name, street, postalCode, city, countryCode, phones = [] } of input.locations) {
      insertLocation.run(id, name, street, postalCode, city, countryCode, JSON.stringify(phones));
      words.push(city, ...phones);
    }
    insertWords.run(id, words.join(' '));
    return { id, name: input.name, fullName };
  }

  function rowsOf({ first, after, where, search }: UsersArguments): User[] {
    const start = after ? idIn(after) : 0;
    if (where) return byAddress.all(where.emails.some.address.eq, start, first);
    const words = search?.match(/[\p{L}\p{N}]+/gu);
    return words ? byWords.all(words.map((word) => `"${word}"*`).join(' '), start, first) : page.all(start, first);
  }

  return {
    user: (name: string): User | undefined => byName.get(name),
    usersNamed(names: readonly string[]): (User | undefined)[] {
      const found = new Map(byNames.all(JSON.stringify(names)).map((user) => [user.name, user]));
      return names.map((name) => found.get(name));
    },
    users(args: UsersArguments): Connection {
      const rows = rowsOf(args);
      const nodes = rows.slice(0, args.first);
      const last = nodes.at(-1);
      return { nodes, pageInfo: { hasNextPage: rows.length > args.first, endCursor: last && cursorOf(last.id) } };
    },
    emailsOf: (ids: readonly number[]): Email[][] => grouped(ids, emails.all(JSON.stringify(ids))),
    locationsOf: (ids: readonly number[]): Location[][] => grouped(ids, locations.all(JSON.stringify(ids))),
    create: database.transaction(insert).immediate,
    fill(inputs: Iterable<UserInput>): void {
      database.transaction(() => {
        for (const input of inputs) insert(input);
      })();
      database.exec("insert into user_words (user_words) values ('optimize'); analyze").close();
    },
  };
}

function grouped<Row>(ids: readonly number[], rows: Owned<Row>[]): Row[][] {
  const groups = new Map<number, Row[]>(ids.map((id) => [id, []]));
  for (const row of rows) groups.get(row.userId)?.push(row);
  return ids.map((id) => groups.get(id) ?? []);
}
