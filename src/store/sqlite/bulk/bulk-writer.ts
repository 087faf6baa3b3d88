import { sql } from 'kysely';
import { type Item, type Key, type Link, textOf } from '../../../model/item.js';
import type { ChildName, Provenance, Row } from '../../repository.js';
import type { Statements } from '../connection.js';
import { textOfSql } from '../statements.js';
import { SqliteWriter } from '../writer.js';
import { Sieve } from './sieve.js';

/** All that the lookups below can find, spelled as they spell it. */
const PRESENT = textOfSql(sql`
  select parent || '/' || name from items where parent is not null
  union all select type || '/' || external_id from items where external_id is not null
  union all select collection || '>' || role from links
  union all select mark from marks`);

/**
 * A writer on a `ThreadConnection`, for a store that holds little. Each new person is looked up several times, and each
 * read would wait for the thread. What was neither there before nor written since is known not to exist without asking.
 */
export class BulkWriter extends SqliteWriter {
  readonly #written = new Sieve();

  constructor(thread: Statements) {
    super(thread);
    for (const text of thread.values<string>(PRESENT, [])) this.#written.add(text);
  }

  override children(names: readonly ChildName[]): (Item | undefined)[] {
    const mayExist = names.some(({ parent, name }) => this.#written.mayHave(`${parent}/${name}`));
    return mayExist ? super.children(names) : names.map(() => undefined);
  }

  override withExternalId(type: string, externalId: string): Item | undefined {
    return this.#written.mayHave(`${type}/${externalId}`) ? super.withExternalId(type, externalId) : undefined;
  }

  override hasLink(collection: Key, role: Key): boolean {
    return this.#written.mayHave(`${collection}>${role}`) && super.hasLink(collection, role);
  }

  override marked(mark: string): Key | undefined {
    return this.#written.mayHave(mark) ? super.marked(mark) : undefined;
  }

  override insert(rows: readonly Row[]): void {
    for (const { item } of rows) this.#note(item);
    super.insert(rows);
  }

  override update(row: Row): void {
    this.#note(row.item);
    super.update(row);
  }

  override link(link: Link): void {
    this.#written.add(`${link.collection}>${link.role}`);
    super.link(link);
  }

  override setProvenance(item: Key, provenance: Provenance): void {
    for (const mark of provenance.marks) this.#written.add(mark);
    super.setProvenance(item, provenance);
  }

  #note(item: Item): void {
    this.#written.add(`${item.parent}/${item.name}`);
    const externalId = textOf(item, 'externalId');
    if (externalId !== undefined) this.#written.add(`${item.type}/${externalId}`);
  }
}
