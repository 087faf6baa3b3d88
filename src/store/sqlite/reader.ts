import { type CompiledQuery, sql } from 'kysely';
import { LRUCache } from 'lru-cache';
import type { Attribute, Item, Key } from '../../model/item.js';
import { candidatesFor, type Indexes } from '../candidates.js';
import { lineagesOf } from '../lineages.js';
import type {
  Anchor,
  ChildName,
  Entry,
  Logged,
  LogQuery,
  Provenance,
  Query,
  Reader,
  Selection,
  Setting,
} from '../repository.js';
import { unpackItem } from '../sql/packed.js';
import { attributesOf } from '../sql/tables.js';
import type { Statements } from './connection.js';
import { sqliteIndexes } from './indexes.js';
import { countSql, listSql, type Plan } from './selections.js';
import { builder, textOfSql } from './statements.js';
import type { IndexedField } from './terms.js';

const ITEM = textOfSql(sql`select record, held from items where key = ?`);
const CHILD = textOfSql(sql`select record, held from items where parent = ? and name = ?`);
const ITEMS = textOfSql(
  sql`select record, held from json_each(?) as wanted left join items on items.key = wanted.value`,
);
const CHILDREN = textOfSql(sql`
  select record, held from json_each(?) as wanted
  left join items on items.parent = json_extract(wanted.value, '$.parent') and name = json_extract(wanted.value, '$.name')`);
const ATTRIBUTES = textOfSql(sql`
  select role, key, value from attributes where role in (select value from json_each(?)) order by role, position`);
const LINKERS = textOfSql(sql`
  select (select json_group_array(collection order by collection) from links where role = wanted.value)
  from json_each(?) as wanted`);
const PROVENANCE = textOfSql(
  sql`select record from json_each(?) as wanted left join provenance on item = wanted.value`,
);

const SETTINGS = textOfSql(
  sql`select settings.value from json_each(?) as wanted left join settings on name = wanted.value`,
);
const SETTINGS_UNDER = textOfSql(sql`select name, value from settings where name between ? and ? order by name`);
const ATTACHMENTS = textOfSql(
  sql`select attachment from json_each(?) as wanted left join log on position = wanted.value`,
);

function logSql(byKey: boolean, backward: boolean): string {
  return `select position, text from ${byKey ? 'log_keys cross join log using (position) where key = ? and' : 'log where'}
    position > ? and position < ? order by position ${backward ? 'desc' : 'asc'} limit cast(? as integer)`;
}

const plainLists = new LRUCache<string, CompiledQuery>({ max: 200 });

/** Building a statement takes longer than running it, so one that differs only in its anchors is built once. */
function compiledList(query: Query, plan: Plan): CompiledQuery {
  if (query.where || query.search || query.after || query.before) return listSql(query, plan).compile(builder);
  const anchors = plan.anchors.every((anchor) => anchor.length === 1) ? [[0]] : [[]];
  const shape = JSON.stringify([query, anchors]);
  const compiled = plainLists.get(shape) ?? listSql(query, { anchors, candidates: undefined }).compile(builder);
  plainLists.set(shape, compiled);
  return compiled;
}

/** Reads on one connection, each to its end. Every call runs a fixed number of statements, whatever it is asked for. */
export class SqliteReader implements Reader {
  readonly #indexes: Indexes;

  constructor(
    protected readonly statements: Statements,
    fields: readonly IndexedField[],
  ) {
    this.#indexes = sqliteIndexes(statements, fields);
  }

  items(keys: readonly Key[]): (Item | undefined)[] {
    return keys.length === 1 ? [this.itemsBy(ITEM, keys)[0]] : this.itemsBy(ITEMS, [JSON.stringify(keys)]);
  }

  lineages(keys: readonly Key[]): Item[][] {
    return lineagesOf(keys, (level) => this.items(level));
  }

  children(names: readonly ChildName[]): (Item | undefined)[] {
    const [only] = names;
    if (only && names.length === 1) return [this.itemsBy(CHILD, [only.parent, only.name])[0]];
    return this.itemsBy(CHILDREN, [JSON.stringify(names)]);
  }

  attributes(roles: readonly Key[]): (readonly Attribute[])[] {
    const byRole = attributesOf(this.statements.rows(ATTRIBUTES, [JSON.stringify(roles)]));
    return roles.map((role) => byRole.get(role) ?? []);
  }

  linkers(roles: readonly Key[]): Key[][] {
    const lists = this.statements.values<string>(LINKERS, [JSON.stringify(roles)]);
    return lists.map((list) => JSON.parse(list));
  }

  provenance(items: readonly Key[]): (Provenance | undefined)[] {
    const records = this.statements.values<string | null>(PROVENANCE, [JSON.stringify(items)]);
    return records.map((record) => (record === null ? undefined : JSON.parse(record)));
  }

  list(query: Query, anchors: readonly Anchor[]): Entry[][] {
    const plan = this.#plan(query, anchors);
    if (plan.candidates?.length === 0) return anchors.map(() => []);
    const { sql: text, parameters } = compiledList(query, plan);
    const lists = this.statements
      .values<string>(text, parameters.with(-1, JSON.stringify(anchors)))
      .map((list): [key: Key, text: string, number: number][] => JSON.parse(list));
    const keys = [...new Set(lists.flat().map(([key]) => key))];
    const items = new Map(this.items(keys).map((item) => [item?.key, item]));
    return lists.map((list) =>
      list.flatMap(([key, text, number]) => {
        const item = items.get(key);
        return item ? { item, place: { text, number } } : [];
      }),
    );
  }

  count(selection: Selection, anchors: readonly Anchor[]): number[] {
    const { sql: text, parameters } = countSql(selection, this.#plan(selection, anchors)).compile(builder);
    return this.statements.values<number>(text, parameters);
  }

  settings(names: readonly string[]): (string | undefined)[] {
    return this.statements.values<string | null>(SETTINGS, [JSON.stringify(names)]).map((value) => value ?? undefined);
  }

  settingsUnder(prefix: string): Setting[] {
    const rows = this.statements.rows<[string, string]>(SETTINGS_UNDER, [prefix, `${prefix}\u{10ffff}`]);
    return rows.map(([name, value]) => ({ name, value }));
  }

  log({ key, after = 0, before = Number.MAX_SAFE_INTEGER, backward = false, limit }: LogQuery): Logged[] {
    const parameters = [...(key === undefined ? [] : [key]), after, before, limit];
    const rows = this.statements.rows<[number, string]>(logSql(key !== undefined, backward), parameters);
    return rows.map(([position, text]) => ({ position, text }));
  }

  logAttachments(positions: readonly number[]): (string | undefined)[] {
    const texts = this.statements.values<string | null>(ATTACHMENTS, [JSON.stringify(positions)]);
    return texts.map((text) => text ?? undefined);
  }

  #plan(selection: Selection, anchors: readonly Anchor[]): Plan {
    return { anchors, candidates: candidatesFor(selection, anchors, this.#indexes) };
  }

  protected itemsBy(statement: string, parameters: readonly unknown[]): (Item | undefined)[] {
    const rows = this.statements.rows<[record: string | null, held: string | null]>(statement, parameters);
    return rows.map(([record, held]) => (record === null ? undefined : unpackItem(record, held)));
  }
}
