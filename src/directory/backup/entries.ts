import type { BackupEntry } from '../../formats/backup/entries.js';
import { type Item, type Link, ROOT_KEY } from '../../model/item/item.js';
import { unverifiedFields } from '../../model/roles/authorship.js';
import type { Reader } from '../../store/repository.js';
import { anchorsOf, scanPages } from '../read/scan.js';
import { logEntries } from './change-log.js';
import { accessEntries } from './credentials.js';

/** All that the store holds, from the root down. */
export async function* backupEntries(reader: Reader): AsyncGenerator<BackupEntry> {
  const links: Link[] = [];

  async function* withDescendants(items: readonly Item[]): AsyncGenerator<BackupEntry> {
    const provenances = await reader.provenance(items.map(({ key }) => key));
    for (const [index, item] of items.entries()) {
      const { key, id, kind, type, name, parent, position, version, createdAt, updatedAt, given } = item;
      // One item at a time, since each may hold a photo.
      const [attributes] = item.hasAttributes ? await reader.attributes([key]) : [];
      yield {
        item: {
          key,
          id,
          kind,
          type,
          name,
          parent,
          position,
          version,
          createdAt,
          updatedAt,
          given,
          attributes,
          provenance: provenances[index],
          unverified: unverifiedFields(item).length > 0 ? unverifiedFields(item) : undefined,
        },
      };
    }
    const collections = items.filter(({ kind }) => kind === 'collection');
    for await (const page of scanPages(reader, { scope: 'members' }, anchorsOf(collections))) {
      const owned: Item[] = [];
      for (const { anchor, item, place } of page) {
        const [collection = 0] = anchor;
        if (item.parent === collection) owned.push(item);
        else links.push({ collection, role: item.key, position: place.number });
      }
      yield* withDescendants(owned);
    }
    for await (const page of scanPages(reader, { scope: 'collections' }, anchorsOf(items))) {
      yield* withDescendants(page.map(({ item }) => item));
    }
  }

  yield* withDescendants((await reader.items([ROOT_KEY])).filter((root) => root !== undefined));
  for (const link of links) yield { link };
  yield* accessEntries(reader);
  yield* logEntries(reader);
}
