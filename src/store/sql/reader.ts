import { type CompiledQuery, sql } from 'kysely';
import { LRUCache } from 'lru-cache';
import type { Attribute, Item, Key } from '../../model/item.js';
import { withAnswer } from '../answers.js';
import { candidatesFor, type Indexes } from '../candidates.js';
import { lineagesOf } from '../lineages.js';
import type {
  Anchor,
  Answer,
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
import type { Dialect, Sql, Statements } from './dialect.js';
import { allFrom, crossed, fromSql, itemWithKey } from './expressions.js';
import { sqlIndexes } from './indexes.js';
import { unpackItem } from './packed.js';
import { countSql, listSql, type Plan } from './selections.js';
import { attributesOf } from './tables.js';
import type { IndexedField } from './terms.js';
import { fixedTexts, GIVEN } from './texts.js';

const reads = fixedTexts((dialect) => {
  const { each, extract, integer, isAmong, lookUp, table } = dialect;
  const items = sql`select record, held from ${table('items')}`;
  const wanted = (reading: 'number' | 'text' | 'json') => allFrom(each(GIVEN, 'wanted', reading));
  const isChild = sql`i.parent = ${extract(sql`wanted.value`, ['parent'], 'number')}
    and i.name = ${extract(sql`wanted.value`, ['name'], 'text')}`;
  const inLine = fromSql(crossed(allFrom(sql`line`), itemWithKey(dialect, 'i', sql`line.key`)));
  const page = (position: Sql, direction: string): Sql => sql`${position} > ${GIVEN} and ${position} < ${GIVEN}
    order by ${position} ${sql.raw(direction)} limit ${integer(GIVEN)}`;
  const log = (direction: string): Sql =>
    sql`select position, text from ${table('log')} where ${page(sql`position`, direction)}`;
  const logOfKey = (direction: string): Sql => sql`
    select k.position, (select text from ${table('log')} as entry where entry.position = k.position)
    from ${table('log_keys')} as k where k.key = ${GIVEN} and ${page(sql`k.position`, direction)}`;
  return {
    item: sql`${items} where key = ${GIVEN}`,
    items: sql`select record, held ${fromSql(crossed(wanted('number'), itemWithKey(dialect, 'i', sql`wanted.value`)))}`,
    child: sql`${items} where parent = ${GIVEN} and name = ${GIVEN}`,
    children: sql`select record, held
      ${fromSql(crossed(wanted('json'), lookUp('items', 'i', isChild, 'items_by_parent_name')))}`,
    lineages: sql`with recursive line (key) as (
        select key from ${table('items')} where ${isAmong(sql`key`, GIVEN)} union select i.parent ${inLine})
      select record, held ${inLine}`,
    attributes: sql`select role, key, value from ${table('attributes')}
      where ${isAmong(sql`role`, GIVEN)} order by role, position`,
    linkers: sql`select role, collection from ${table('links')}
      where ${isAmong(sql`role`, GIVEN)} order by role, collection`,
    provenance: sql`select item, record from ${table('provenance')} where ${isAmong(sql`item`, GIVEN)}`,
    settings: sql`select s.name, s.value
      ${fromSql(crossed(wanted('text'), lookUp('settings', 's', sql`s.name = wanted.value`)))}`,
    settingsUnder: sql`select name, value from ${table('settings')}
      where name between ${GIVEN} and ${GIVEN} order by name`,
    log: log('asc'),
    logBackward: log('desc'),
    logOfKey: logOfKey('asc'),
    logOfKeyBackward: logOfKey('desc'),
    attachments: sql`select position, attachment from ${table('log')} where ${isAmong(sql`position`, GIVEN)}`,
  };
});

const plainLists = new WeakMap<Dialect, LRUCache<string, CompiledQuery>>();

/** Building a statement takes longer than running it, so one that differs only in its anchors is built once. */
function compiledList(query: Query, plan: Plan): CompiledQuery {
  const { dialect } = plan;
  if (query.where || query.search || query.after || query.before) return listSql(query, plan).compile(dialect.builder);
  const known = plainLists.get(dialect) ?? new LRUCache({ max: 200 });
  plainLists.set(dialect, known);
  const anchors = plan.anchors.every((anchor) => anchor.length === 1) ? [[0]] : [[]];
  const shape = JSON.stringify([query, anchors]);
  const compiled = known.get(shape) ?? listSql(query, { ...plan, anchors }).compile(dialect.builder);
  known.set(shape, compiled);
  return compiled;
}

/**
 * Only `list` and `count` take more than one statement, and their number does not grow with the anchors. It answers at
 * once if its statements do.
 */
export class SqlReader implements Reader {
  readonly #texts: ReturnType<typeof reads>;
  readonly #indexes: Indexes<Answer<Key[]>>;

  constructor(
    protected readonly dialect: Dialect,
    protected readonly statements: Statements,
    fields: readonly IndexedField[],
  ) {
    this.#texts = reads(dialect);
    this.#indexes = sqlIndexes(dialect, statements, fields);
  }

  items(keys: readonly Key[]): Answer<(Item | undefined)[]> {
    if (keys.length === 0) return [];
    if (keys.length === 1) return withAnswer(this.itemsBy(this.#texts.item, keys), ([item]) => [item]);
    return withAnswer(this.itemsBy(this.#texts.items, [JSON.stringify(keys)]), (items) => keys.map(byKey(items)));
  }

  lineages(keys: readonly Key[]): Answer<Item[][]> {
    return withAnswer(this.itemsBy(this.#texts.lineages, [JSON.stringify(keys)]), (items) => {
      const find = byKey(items);
      return lineagesOf(keys, (level) => level.map(find));
    });
  }

  children(names: readonly ChildName[]): Answer<(Item | undefined)[]> {
    const [only] = names;
    if (only && names.length === 1)
      return withAnswer(this.itemsBy(this.#texts.child, [only.parent, only.name]), ([item]) => [item]);
    return withAnswer(this.itemsBy(this.#texts.children, [JSON.stringify(names)]), (items) => {
      const found = new Map(items.map((item) => [`${item.parent}/${item.name}`, item]));
      return names.map(({ parent, name }) => found.get(`${parent}/${name}`));
    });
  }

  attributes(roles: readonly Key[]): Answer<(readonly Attribute[])[]> {
    const rows = this.statements.rows<[Key, string, string]>(this.#texts.attributes, [JSON.stringify(roles)]);
    return withAnswer(withAnswer(rows, attributesOf), (byRole) => roles.map((role) => byRole.get(role) ?? []));
  }

  linkers(roles: readonly Key[]): Answer<Key[][]> {
    return withAnswer(this.statements.rows<[Key, Key]>(this.#texts.linkers, [JSON.stringify(roles)]), (rows) => {
      const byRole = new Map<Key, Key[]>();
      for (const [role, collection] of rows) byRole.get(role)?.push(collection) ?? byRole.set(role, [collection]);
      return roles.map((role) => byRole.get(role) ?? []);
    });
  }

  provenance(items: readonly Key[]): Answer<(Provenance | undefined)[]> {
    return withAnswer(this.#textsFor(this.#texts.provenance, items), (records) =>
      records.map((record) => record && JSON.parse(record)),
    );
  }

  list(query: Query, anchors: readonly Anchor[]): Answer<Entry[][]> {
    const places = withAnswer(this.#plan(query, anchors), (plan) => {
      if (plan.candidates?.length === 0) return anchors.map(() => null);
      const { sql: text, parameters } = compiledList(query, plan);
      return this.statements.values<string | null>(text, parameters.with(-1, JSON.stringify(anchors)));
    });
    return withAnswer(places, (texts) => this.#entries(texts.map((list) => JSON.parse(list ?? '[]'))));
  }

  count(selection: Selection, anchors: readonly Anchor[]): Answer<number[]> {
    return withAnswer(this.#plan(selection, anchors), (plan) => {
      const { sql: text, parameters } = countSql(selection, plan).compile(this.dialect.builder);
      return this.statements.values<number>(text, parameters);
    });
  }

  settings(names: readonly string[]): Answer<(string | undefined)[]> {
    return this.#textsFor(this.#texts.settings, names);
  }

  settingsUnder(prefix: string): Answer<Setting[]> {
    const rows = this.statements.rows<[string, string]>(this.#texts.settingsUnder, [prefix, `${prefix}\u{10ffff}`]);
    return withAnswer(rows, (found) => found.map(([name, value]) => ({ name, value })));
  }

  log({ key, after = 0, before = Number.MAX_SAFE_INTEGER, backward = false, limit }: LogQuery): Answer<Logged[]> {
    const statement = this.#texts[`${key === undefined ? 'log' : 'logOfKey'}${backward ? 'Backward' : ''}`];
    const parameters = [...(key === undefined ? [] : [key]), after, before, limit];
    const rows = this.statements.rows<[number, string]>(statement, parameters);
    return withAnswer(rows, (found) => found.map(([position, text]) => ({ position, text })));
  }

  logAttachments(positions: readonly number[]): Answer<(string | undefined)[]> {
    return this.#textsFor(this.#texts.attachments, positions);
  }

  protected itemsBy(statement: string, parameters: readonly unknown[]): Answer<Item[]> {
    const rows = this.statements.rows<[record: string, held: string | null]>(statement, parameters);
    return withAnswer(rows, (found) => found.map(([record, held]) => unpackItem(record, held)));
  }

  #plan(selection: Selection, anchors: readonly Anchor[]): Answer<Plan> {
    const { dialect } = this;
    const found = candidatesFor(selection, anchors, this.#indexes);
    return withAnswer(found, (candidates) => ({ dialect, anchors, candidates }));
  }

  #entries(lists: readonly [key: Key, text: string, number: number][][]): Answer<Entry[][]> {
    return withAnswer(this.items([...new Set(lists.flat().map(([key]) => key))]), (items) => {
      const find = byKey(items);
      return lists.map((list) =>
        list.flatMap(([key, text, number]) => {
          const item = find(key);
          return item ? { item, place: { text, number } } : [];
        }),
      );
    });
  }

  /** For a statement that gives each of `wanted` that it finds, with a text. */
  #textsFor<Wanted>(statement: string, wanted: readonly Wanted[]): Answer<(string | undefined)[]> {
    return withAnswer(this.statements.rows<[Wanted, string | null]>(statement, [JSON.stringify(wanted)]), (rows) => {
      const found = new Map(rows);
      return wanted.map((one) => found.get(one) ?? undefined);
    });
  }
}

function byKey(items: readonly (Item | undefined)[]): (key: Key) => Item | undefined {
  const found = new Map(items.map((item) => [item?.key, item]));
  return (key) => found.get(key);
}
