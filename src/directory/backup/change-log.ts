import type { BackedUpBatch, BackupEntry } from '../../formats/backup/entries.js';
import { packBatch, packChange, unpackBatch } from '../../formats/change-log.js';
import { keyOf, keysOf } from '../../model/item/change.js';
import type { Reader, Writer } from '../../store/repository.js';
import { batchesOf } from '../history/log.js';

export async function* logEntries(reader: Reader): AsyncGenerator<BackupEntry> {
  for await (const batch of batchesOf(reader)) {
    const attachments = await batch.attachments();
    const packed = JSON.parse(packBatch(batch, batch.changes.map(packChange)));
    yield { log: { batch: packed, attachments: Object.keys(attachments).length > 0 ? attachments : undefined } };
  }
}

export async function restoreBatch(writer: Writer, { batch: packed, attachments }: BackedUpBatch): Promise<void> {
  const batch = unpackBatch(packed);
  const keys = keysOf(batch);
  // An undo gives a removed item its key and position back, so nothing else may get them.
  const numbers = batch.changes.flatMap((change) => [keyOf(change), (change.before ?? change.after)?.position ?? 0]);
  await writer.skipKeys([...keys, ...numbers].reduce((highest, number) => Math.max(highest, number)));
  const text = packBatch(batch, batch.changes.map(packChange));
  await writer.appendLog({ keys, text, attachment: attachments && JSON.stringify(attachments) });
}
