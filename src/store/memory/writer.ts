import type { Attribute, Item, Key, Link } from '../../model/item.js';
import type { Listing } from '../../model/listing.js';
import type { Imported, Writer } from '../repository.js';
import { MemoryReader } from './reader.js';

export class MemoryWriter extends MemoryReader implements Writer {
  nextKey(): Key {
    return ++this.tables.lastKey;
  }

  owned(parents: readonly Key[]): Item[] {
    const keys = parents.flatMap((parent) => this.tables.index.children.values([parent]));
    return keys.flatMap((key) => this.tables.item(key) ?? []);
  }

  withExternalId(type: string, externalId: string): Item | undefined {
    return this.tables.item(this.tables.index.externalIds.get([type, externalId]));
  }

  insert(item: Item, listing?: Listing): void {
    this.tables.setRow(item.key, { item, listing });
  }

  update(item: Item, listing?: Listing): void {
    const { tables } = this;
    const before = tables.item(item.key);
    this.insert(item, listing);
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
      tables.setImports(key, undefined);
      tables.setRow(key, undefined);
    }
  }

  setAttributes(role: Key, attributes: readonly Attribute[]): void {
    this.tables.setAttributes(role, attributes);
  }

  link(link: Link): boolean {
    const role = this.tables.item(link.role);
    if (!role || this.tables.links.get([link.collection, link.role])) return false;
    this.tables.setLink(link.collection, role, link);
    return true;
  }

  unlink(collection: Key, role?: Key): void {
    for (const link of this.tables.links.values(role === undefined ? [collection] : [collection, role])) {
      const linked = this.tables.item(link.role);
      if (linked) this.tables.setLink(collection, linked, undefined);
    }
  }

  imports(user: Key): readonly Imported[] {
    return this.tables.imports.get([user]) ?? [];
  }

  setImports(user: Key, imports: readonly Imported[]): void {
    this.tables.setImports(user, imports);
  }

  importedAs(fingerprint: string): Key | undefined {
    return this.tables.index.fingerprints.values([fingerprint])[0];
  }
}
