import type { Attribute, Item, Key, Link } from '../../model/item/item.js';
import type { LogEntry, Provenance, Row, Writer } from '../repository.js';
import { MemoryReader } from './reader.js';

/** One transaction, on a private copy of a memory store's tables. */
export class MemoryWriter extends MemoryReader implements Writer {
  nextKey(): Key {
    return ++this.tables.lastKey;
  }

  skipKeys(last: Key): void {
    this.tables.lastKey = Math.max(this.tables.lastKey, last);
  }

  owned(parents: readonly Key[]): Item[] {
    const keys = parents.flatMap((parent) => this.tables.index.children.values([parent]));
    return keys.flatMap((key) => this.tables.item(key) ?? []);
  }

  withExternalId(type: string, externalId: string): Item | undefined {
    return this.tables.item(this.tables.index.externalIds.get([type, externalId]));
  }

  insert(rows: readonly Row[]): void {
    for (const row of rows) this.tables.setRow(row.item.key, row);
  }

  update(row: Row): void {
    const { item } = row;
    const { tables } = this;
    const before = tables.item(item.key);
    tables.setRow(item.key, row);
    if (!before || before.name === item.name) return;
    // Links are ordered by the name of their role.
    for (const collection of tables.index.linkers.values([item.key])) {
      const link = tables.links.get([collection, item.key]);
      tables.setLink(collection, before, undefined);
      tables.setLink(collection, item, link);
    }
  }

  remove(keys: readonly Key[]): void {
    const { tables } = this;
    for (const key of keys) {
      for (const collection of tables.index.linkers.values([key])) this.unlink(collection, key);
      this.unlink(key);
      tables.setAttributes(key, undefined);
      tables.setProvenance(key, undefined);
      tables.setRow(key, undefined);
    }
  }

  setAttributes(role: Key, attributes: readonly Attribute[]): void {
    this.tables.setAttributes(role, attributes);
  }

  hasLink(collection: Key, role: Key): boolean {
    return this.tables.links.get([collection, role]) !== undefined;
  }

  linksOf(keys: readonly Key[]): Link[] {
    const { links, index } = this.tables;
    const found = keys.flatMap((key) => [
      ...links.values([key]),
      ...index.linkers.values([key]).flatMap((collection) => links.get([collection, key]) ?? []),
    ]);
    return [...new Set(found)].sort((left, right) => left.position - right.position);
  }

  link(link: Link): void {
    const role = this.tables.item(link.role);
    if (role) this.tables.setLink(link.collection, role, link);
  }

  unlink(collection: Key, role?: Key): void {
    for (const link of this.tables.links.values(role === undefined ? [collection] : [collection, role])) {
      const linked = this.tables.item(link.role);
      if (linked) this.tables.setLink(collection, linked, undefined);
    }
  }

  setProvenance(item: Key, provenance: Provenance): void {
    this.tables.setProvenance(item, provenance);
  }

  marked(marks: readonly string[]): (Key | undefined)[] {
    return marks.map((mark) => this.tables.index.marks.values([mark]).at(-1));
  }

  setSetting(name: string, value: string | undefined): void {
    this.tables.settings.set([name], value);
  }

  appendLog(entry: LogEntry): void {
    this.tables.setLogEntry(++this.tables.lastLogged, entry);
  }

  rewriteLog(position: number, texts: Omit<LogEntry, 'keys'>): void {
    const keys = this.tables.log.get([position])?.keys;
    if (keys) this.tables.setLogEntry(position, { ...texts, keys });
  }

  cutLog(through: number): void {
    for (const { position } of this.log({ before: through + 1, limit: Infinity }))
      this.tables.setLogEntry(position, undefined);
  }
}
