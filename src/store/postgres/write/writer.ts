import { type Attribute, type Item, isSame, type Key, type Link, textOf } from '../../../model/item/item.js';
import type { MaybePromise } from '../../../model/maybe-promise.js';
import { andThen } from '../../../model/maybe-promise.js';
import type { Anchor, Entry, LogEntry, Provenance, Query, Row, Selection } from '../../repository.js';
import type { Dialect } from '../../sql/dialect.js';
import { unpackItem } from '../../sql/layout/packed-item.js';
import type { Presence } from '../../sql/write/existence-filter.js';
import type { IndexedField } from '../../sql/write/term-updates.js';
import { indexedItems, SqlWriter } from '../../sql/write/writer.js';
import { Crossed } from '../failures.js';
import type { Session } from '../session.js';
import { Combined } from './combined-statement.js';
import { KnownItems, weightOf } from './item-cache.js';
import type { Keys } from './key-allocator.js';
import { appendToLog } from './log.js';
import { PostgresTerms } from './term-updates.js';
import { clearParts, PARTS_OF_ITEMS } from './write-batch.js';
import { Outbox } from './write-buffer.js';

/** A transaction that has begun. */
export interface Begun {
  readonly dialect: Dialect;
  readonly schema: string;
  readonly session: Session;
  readonly fields: readonly IndexedField[];
  readonly keys: Keys;
  /** Whether no other write runs beside it. */
  readonly isAlone: boolean;
  readonly presence?: Presence;
}

const ROW_WEIGHT = 100;
const HEAVIEST_LOG = 1_500_000;
/** About a thousand people. */
const WEIGHT_TO_ANALYSE = 3_000_000;

/** Each statement costs a round trip, so it saves writes up, and remembers items. Its owner calls `finish`, and commits. */
export class PostgresWriter extends SqlWriter {
  readonly #outbox: Outbox;
  readonly #known: KnownItems;
  readonly #entries: LogEntry[] = [];
  #logWeight = 0;

  constructor(private readonly begun: Begun) {
    const { dialect, session, fields, presence } = begun;
    const outbox = new Outbox(dialect, session, fields);
    const known = new KnownItems();
    super(dialect, outbox, fields, presence, (record, held) => {
      const stored = unpackItem(record, held);
      // An update to it may still be waiting to be sent.
      const item = outbox.batch.updated.get(stored.key)?.item ?? stored;
      known.set(item);
      return item;
    });
    this.#known = known;
    this.#outbox = outbox;
  }

  async finish(): Promise<void> {
    const { session, keys, isAlone } = this.begun;
    await this.#outbox.flush();
    await keys.save();
    // The log comes last, so that its lock is held for little more than the commit.
    await this.#sendLog();
    if (!isAlone || this.#outbox.weight < WEIGHT_TO_ANALYSE) return;
    // Reads would go by the statistics of a far smaller store until autovacuum came round.
    const tables = ['items', 'links', 'attributes', 'terms', 'provenance', 'marks', 'log', 'log_keys'];
    await session.run(`analyze (skip_locked) ${tables.map((name) => `"${this.begun.schema}".${name}`).join()}`);
  }

  override items(keys: readonly Key[]): MaybePromise<(Item | undefined)[]> {
    const known = keys.map((key) => this.#known.get(key));
    const unknown = keys.filter((_, index) => !known[index]);
    if (unknown.every((key) => this.presence?.lacksItem(key))) return known;
    return andThen(super.items(unknown), (read) => {
      let next = 0;
      return known.map((item) => item ?? read[next++]);
    });
  }

  override lineages(keys: readonly Key[]): MaybePromise<Item[][]> {
    const lines = keys.map((key) => {
      const line: Item[] = [];
      for (let item = this.#known.get(key); item; item = this.#known.get(item.parent ?? 0)) line.push(item);
      return line;
    });
    return lines.every((line) => line.at(-1)?.kind === 'directory') ? lines : super.lineages(keys);
  }

  override async attributes(roles: readonly Key[]): Promise<(readonly Attribute[])[]> {
    if (roles.some((role) => this.#outbox.batch.attributes.has(role))) await this.#outbox.flush();
    return super.attributes(roles);
  }

  override async provenance(items: readonly Key[]): Promise<(Provenance | undefined)[]> {
    if (items.some((item) => this.#outbox.batch.provenance.has(item))) await this.#outbox.flush();
    return super.provenance(items);
  }

  override async marked(marks: readonly string[]): Promise<(Key | undefined)[]> {
    const isAsked = !marks.every((mark) => this.presence?.lacksMark(mark));
    if (isAsked && this.#outbox.batch.provenance.size > 0) await this.#outbox.flush();
    return super.marked(marks);
  }

  override async list(query: Query, anchors: readonly Anchor[]): Promise<Entry[][]> {
    if (query.where || query.search || query.order === 'SURNAME') await this.#outbox.flush();
    return super.list(query, anchors);
  }

  override async count(selection: Selection, anchors: readonly Anchor[]): Promise<number[]> {
    if (selection.where || selection.search) await this.#outbox.flush();
    return super.count(selection, anchors);
  }

  nextKey(): MaybePromise<Key> {
    return this.begun.keys.next();
  }

  skipKeys(last: Key): void {
    this.begun.keys.skip(last);
  }

  async insert(rows: readonly Row[]): Promise<void> {
    await this.#outbox.sendIfFull();
    let weight = 0;
    for (const row of rows) {
      this.#outbox.batch.inserted.set(row.item.key, row);
      weight += this.#note(row.item);
    }
    return this.#outbox.added(weight);
  }

  async update(row: Row): Promise<void> {
    const { item } = row;
    const [before] = await this.items([item.key]);
    if (!before) return;
    // Later reads have to see a new place, and a unique value has to pass from one item to another in the order asked.
    const isInOrder = !isSame(placeOf(before), placeOf(item));
    if (isInOrder) await this.#outbox.flush();
    const { inserted, updated } = this.#outbox.batch;
    (inserted.has(item.key) ? inserted : updated).set(item.key, row);
    await this.#outbox.added(this.#note(item));
    if (isInOrder) await this.#outbox.flush();
    if (before.name !== item.name) await this.renameLinks(item);
  }

  async remove(keys: readonly Key[]): Promise<void> {
    await this.#outbox.flush();
    const terms = new PostgresTerms(this.begun.fields);
    for (const before of await indexedItems(this.dialect, this.statements, keys)) terms.change(before, undefined);
    const statement = new Combined(this.dialect);
    terms.addTo(statement, this.dialect);
    for (const name of PARTS_OF_ITEMS) clearParts(statement, this.dialect, name, keys);
    await statement.send(this.statements);
    await this.removeRows(keys);
    for (const key of keys) this.#known.delete(key);
  }

  setAttributes(role: Key, attributes: readonly Attribute[]): MaybePromise<void> {
    this.#outbox.batch.attributes.set(role, attributes);
    let weight = ROW_WEIGHT;
    for (const { values } of attributes) for (const value of values) weight += ROW_WEIGHT + value.length;
    return this.#outbox.added(weight);
  }

  link(link: Link): MaybePromise<void> {
    this.presence?.noteLink(link.collection, link.role);
    this.#outbox.batch.links.push(link);
    return this.#outbox.added(ROW_WEIGHT);
  }

  setProvenance(item: Key, provenance: Provenance): MaybePromise<void> {
    for (const mark of provenance.marks) this.presence?.noteMark(mark);
    this.#outbox.batch.provenance.set(item, provenance);
    return this.#outbox.added(ROW_WEIGHT * (1 + provenance.marks.length));
  }

  async appendLog(entry: LogEntry): Promise<void> {
    this.#entries.push(entry);
    this.#logWeight += ROW_WEIGHT + entry.text.length + (entry.attachment?.length ?? 0) + 20 * entry.keys.length;
    if (!this.begun.isAlone || this.#logWeight < HEAVIEST_LOG) return;
    const earlier = this.#outbox.queue(async () => undefined);
    void this.#sendLog();
    await earlier;
  }

  override cutLog(through: number): MaybePromise<void> {
    // It may take minutes, which only a write on its own is given.
    if (!this.begun.isAlone) throw new Crossed(true);
    return super.cutLog(through);
  }

  #sendLog(): Promise<void> {
    const { dialect, session, schema } = this.begun;
    const entries = this.#entries.splice(0);
    this.#logWeight = 0;
    return this.#outbox.queue(() => appendToLog(dialect, session, schema, entries));
  }

  #note(item: Item): number {
    const weight = weightOf(item);
    this.presence?.noteItem(item);
    this.#known.set(item, weight);
    return weight;
  }
}

/** All by which an item can be found without a filter. */
function placeOf(item: Item): unknown[] {
  return [item.parent, item.name, item.position, item.type, textOf(item, 'externalId')];
}
