import { keyOf } from '../../../model/item/change.js';
import type { Item, Key } from '../../../model/item/item.js';
import type { Reader } from '../../../store/repository.js';
import { batchesOf } from '../../history/log.js';

/** Whether a field, or an attribute as `@key`, of a user or of a role of theirs was last changed by hand. */
export type WasEdited = (item: Key, value: string) => boolean;

/** Release 1 remembers which values a record supplied, but not what they were. So only the log tells an edit. */
export async function loggedEdits(reader: Reader, person: Item): Promise<WasEdited> {
  const imports = new Set<string>();
  const lastWriters = new Map<string, string>();
  const added = new Set<Key>();
  for await (const batch of batchesOf(reader, { key: person.key })) {
    for (const [index, change] of batch.changes.entries()) {
      if (!change.keys.includes(person.key)) continue;
      const { kind, before, after, mark } = change;
      const key = keyOf(change);
      if (kind === 'ADDED') added.add(key);
      if (kind === 'SUPPLIED' && key === person.key) imports.add(batch.transaction);
      if (kind !== 'UPDATED') continue;
      const attachment = mark === 'attached' ? (await batch.attachments())[index] : undefined;
      const attributes = [...(attachment?.before ?? []), ...(attachment?.after ?? [])].map((each) => `@${each.key}`);
      for (const value of [...Object.keys({ ...before?.given, ...after?.given }), ...attributes])
        lastWriters.set(`${key} ${value}`, batch.transaction);
    }
  }
  return (item, value) => {
    const transaction = lastWriters.get(`${item} ${value}`);
    // Where the log has been pruned, any difference may be an edit.
    return transaction === undefined ? !added.has(item) : !imports.has(transaction);
  };
}
