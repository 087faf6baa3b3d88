import { keyOf, linkedKeyOf } from '../../../model/item/change.js';
import type { Key } from '../../../model/item/item.js';
import { user } from '../../../model/roles/user.js';
import type { Reader } from '../../../store/repository.js';
import { batchesOf, firstBatch } from '../../history/log.js';

export type MayHaveDrifted = (user: Key) => boolean;

/**
 * Tells who may differ from their unchanged record, by what the log holds after the source's last run. So a night
 * costs in proportion to the day's edits. Where the log does not reach back that far, it is everyone.
 */
export async function driftSince(reader: Reader, transaction: string): Promise<MayHaveDrifted> {
  const last = await firstBatch(reader, { key: keyOf({ id: transaction }), backward: true });
  if (last?.transaction !== transaction) return () => true;
  const touched = new Set<Key | undefined>();
  for await (const { changes } of batchesOf(reader, { after: last.position })) {
    for (const change of changes) {
      // Records name their groups by path, so the members of this one are no longer where their records put them.
      if (change.type === user.collection.type && (change.kind === 'RENAMED' || change.kind === 'MOVED'))
        return () => true;
      for (const key of [...change.keys, ...(change.before?.line?.keys ?? []), linkedKeyOf(change)]) touched.add(key);
    }
  }
  return (key) => touched.has(key);
}
