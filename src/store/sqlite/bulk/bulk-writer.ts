import { type Item, type Key, type Link, textOf } from '../../../model/item.js';
import type { ChildName, Provenance, Row } from '../../repository.js';
import type { Statements } from '../connection.js';
import { SqliteWriter } from '../writer.js';
import { Sieve } from './sieve.js';

/**
 * A writer on a `ThreadConnection`. Each new person is looked up several times, and each read would wait for the
 * thread. What was neither there before nor written since does not exist, and that is known without asking it.
 */
export class BulkWriter extends SqliteWriter {
  readonly #written = new Sieve();
  /** Only for its lookups. Nobody else can commit while this transaction holds the lock. */
  readonly #before: SqliteWriter;

  constructor(thread: Statements, committed: Statements) {
    super(thread);
    this.#before = new SqliteWriter(committed);
  }

  override children(names: readonly ChildName[]): (Item | undefined)[] {
    const before = names.some(({ parent, name }) => this.#written.mayHave(`${parent}/${name}`))
      ? undefined
      : this.#before.children(names);
    return before?.every((item) => item === undefined) ? before : super.children(names);
  }

  override withExternalId(type: string, externalId: string): Item | undefined {
    const mayExist = this.#written.mayHave(`${type}/${externalId}`) || this.#before.withExternalId(type, externalId);
    return mayExist ? super.withExternalId(type, externalId) : undefined;
  }

  override hasLink(collection: Key, role: Key): boolean {
    const mayExist = this.#written.mayHave(`${collection}>${role}`) || this.#before.hasLink(collection, role);
    return mayExist && super.hasLink(collection, role);
  }

  override marked(mark: string): Key | undefined {
    return this.#written.mayHave(mark) || this.#before.marked(mark) !== undefined ? super.marked(mark) : undefined;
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
