import { sql } from 'kysely';
import type { Attribute, Key, Link } from '../../model/item.js';
import type { Provenance, Row } from '../repository.js';
import type { Dialect, Statements } from '../sql/dialect.js';
import { listed } from '../sql/expressions.js';
import { attributeRows, ITEM_COLUMNS, itemRows, type Tables } from '../sql/tables.js';
import type { IndexedField } from '../sql/terms.js';
import { indexedItems } from '../sql/writer.js';
import { type Columns, Combined, namesSql, type Values } from './combined.js';
import { PostgresTerms } from './terms.js';

const NOT_TEXT: Columns = {
  parent: 'bigint',
  position: 'bigint',
  user: 'bigint',
  folded: 'json',
  record: 'json',
  held: 'json',
};
const ITEM: Columns = {
  ...Object.fromEntries(ITEM_COLUMNS.map((name) => [name, NOT_TEXT[name] ?? 'text'])),
  key: 'bigint',
};
const ATTRIBUTE: Columns = { role: 'bigint', position: 'bigint', key: 'text', folded: 'text', value: 'text' };
const LINK: Columns = { collection: 'bigint', role: 'bigint', position: 'bigint' };

/** Writes that wait to be sent together. Only the last one to each item counts, so their order must not matter. */
export class Batch {
  readonly inserted = new Map<Key, Row>();
  readonly updated = new Map<Key, Row>();
  readonly attributes = new Map<Key, readonly Attribute[]>();
  readonly provenance = new Map<Key, Provenance>();
  readonly links: Link[] = [];
  /** Roughly, in bytes. */
  weight = 0;

  /** It takes at most four statements, and just one for new items alone. */
  async send(dialect: Dialect, statements: Statements, fields: readonly IndexedField[]): Promise<void> {
    const { table } = dialect;
    const statement = new Combined(dialect);
    const insert = (name: keyof Tables, columns: Columns, rows: Values): void =>
      statement.add(
        columns,
        rows,
        (given) => sql`insert into ${table(name)} (${namesSql(columns)}) select * from ${given}`,
      );
    const clear = (name: keyof Tables, owner: string, replaced: ReadonlyMap<Key, unknown>): void => {
      const keys = [...replaced.keys()].filter((key) => !this.inserted.has(key));
      if (keys.length > 0)
        statement.addPlain(sql`delete from ${table(name)} where ${dialect.isAmong(sql.ref(owner), listed(keys))}`);
    };

    clear('attributes', 'role', this.attributes);
    clear('provenance', 'item', this.provenance);
    clear('marks', 'item', this.provenance);
    await statement.send(statements);

    (await this.#terms(dialect, statements, fields)).addTo(statement, dialect);
    insert('items', ITEM, itemRows([...this.inserted.values()]));
    statement.add(ITEM, itemRows([...this.updated.values()]), (given) => {
      const values = ITEM_COLUMNS.map((name) => sql`${sql.id(name)} = ${sql.id('given', name)}`);
      return sql`update ${table('items')} as i set ${sql.join(values)} from ${given} where i.key = given.key`;
    });
    const attributes = [...this.attributes].flatMap(([role, all]) => attributeRows(role, all));
    insert(
      'attributes',
      ATTRIBUTE,
      attributes.map((row) => [row.role, row.position, row.key, row.folded, row.value]),
    );
    const provenance = [...this.provenance];
    insert(
      'provenance',
      { item: 'bigint', record: 'text' },
      provenance.map(([item, all]) => [item, JSON.stringify(all)]),
    );
    const marks = provenance.flatMap(([item, all]) => [...new Set(all.marks)].map((mark) => [item, mark]));
    insert('marks', { item: 'bigint', mark: 'text' }, marks);
    await statement.send(statements);

    const links = this.links.map(({ collection, role, position }) => [collection, role, position]);
    statement.add(LINK, links, (given) => {
      return sql`insert into ${table('links')}
        select given.*, (select name from ${table('items')} where key = given.role) from ${given}`;
    });
    await statement.send(statements);
  }

  async #terms(dialect: Dialect, statements: Statements, fields: readonly IndexedField[]): Promise<PostgresTerms> {
    const terms = new PostgresTerms(fields);
    for (const row of this.inserted.values()) terms.change(undefined, row);
    const indexed = this.updated.size > 0 ? await indexedItems(dialect, statements, [...this.updated.keys()]) : [];
    for (const before of indexed) terms.change(before, this.updated.get(before.item.key));
    return terms;
  }
}
