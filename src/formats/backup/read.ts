import { createHash } from 'node:crypto';
import { badInput, type RolebookError } from '../../model/errors.js';
import { keyOfId } from '../../model/item/item.js';
import { SCOPES } from '../../model/scope.js';
import { isListOf, isObject, isText, type UntypedObject } from '../../model/untyped-values.js';
import { isAttachments, isPackedBatch } from '../change-log.js';
import { isAttributes, isCount, isProvenance, tryParseJson } from '../json-checks.js';
import { fileLimitExceeded, inMebibytes } from '../limits.js';
import { blocksOf } from '../text/blocks.js';
import {
  ACCESS_ACTIONS,
  BACKUP_NAME,
  BACKUP_VERSION,
  type BackupEntry,
  LONGEST_LINE_BYTES,
  type NumberedBackupEntry,
} from './entries.js';

const LINE_FEED = 0x0a;

export function isBackup(start: Buffer): boolean {
  // Without its zero bytes, UTF-16 reads as ASCII.
  return new RegExp(`^[^{]{0,8}\\{\\s*"format":\\s*"${BACKUP_NAME}"`).test(
    start.toString('latin1').replaceAll('\0', ''),
  );
}

/** A damaged file may throw only at its end, so commit nothing before that. */
export async function* readBackup(bytes: AsyncIterable<Uint8Array>): AsyncIterable<NumberedBackupEntry> {
  const hash = createHash('sha256');
  let state: 'start' | 'entries' | 'ended' = 'start';
  let line = 0;
  for await (const raw of linesOf(bytes)) {
    line++;
    // This also drops a CR and a byte-order mark.
    const text = raw.trim();
    if (text === '') continue;
    const parsed = tryParseJson(text);
    const value = isObject(parsed) ? parsed : undefined;
    if (state === 'start') {
      checkHeader(value, line);
      state = 'entries';
    } else if (state === 'ended') {
      throw damagedBackup(line, 'it goes on after its last line');
    } else if (isObject(value?.end)) {
      if (value.end.sha256 !== hash.digest('hex'))
        throw damagedBackup(line, 'its checksum does not match, so it was edited or saved in another encoding');
      state = 'ended';
      continue;
    } else if (isEntry(value)) {
      yield Object.assign(value, { line, length: text.length });
    } else {
      throw damagedBackup(line, 'this line is cut off, or is no part of a backup');
    }
    hash.update(`${text}\n`);
  }
  if (state !== 'ended') throw damagedBackup(Math.max(line, 1), 'it ends early');
}

export function damagedBackup(line: number, cause: string): RolebookError {
  return badInput(`line ${line}: The backup is damaged: ${cause}. Nothing was restored.`);
}

function checkHeader(header: UntypedObject | undefined, line: number): void {
  if (header?.format !== BACKUP_NAME || !isCount(header.version)) {
    throw badInput(`line ${line}: This is not the first line of a Rolebook backup.`);
  }
  if (header.version <= BACKUP_VERSION) return;
  const versions = `has format ${header.version}, and this Rolebook reads up to ${BACKUP_VERSION}`;
  throw badInput(`line ${line}: The backup ${versions}. Upgrade Rolebook.`);
}

async function* linesOf(bytes: AsyncIterable<Uint8Array>): AsyncIterable<string> {
  let parts: Buffer[] = [];
  let length = 0;
  let line = 1;
  for await (const block of blocksOf(bytes)) {
    let start = 0;
    for (let end = block.indexOf(LINE_FEED); end >= 0; end = block.indexOf(LINE_FEED, start)) {
      yield Buffer.concat([...parts, block.subarray(start, end)]).toString();
      [parts, length, start] = [[], 0, end + 1];
      line++;
    }
    parts.push(block.subarray(start));
    length += block.length - start;
    if (length > LONGEST_LINE_BYTES)
      throw fileLimitExceeded(line, 'the line is longer', inMebibytes(LONGEST_LINE_BYTES));
  }
  if (length > 0) yield Buffer.concat(parts).toString();
}

const ENTRY_CHECKS: ReadonlyMap<string, (value: unknown) => boolean> = new Map([
  ['item', (item: unknown) => isObject(item) && isItem(item)],
  ['link', (link) => isObject(link) && [link.collection, link.role, link.position].every(isCount)],
  ['token', (token) => isObject(token) && isToken(token)],
  ['replaced', (replaced) => isObject(replaced) && [replaced.user, replaced.key].every(isCount)],
  ['policy', isText],
  ['accessChange', (change) => isObject(change) && isAccessChange(change)],
  ['guarded', (guarded) => guarded === true],
  ['log', (log) => isObject(log) && isPackedBatch(log.batch) && isAttachments(log.attachments ?? {})],
]);

function isEntry(value: UntypedObject | undefined): value is UntypedObject & BackupEntry {
  const [only, other] = Object.entries(value ?? {});
  return only !== undefined && other === undefined && ENTRY_CHECKS.get(only[0])?.(only[1]) === true;
}

function isToken({ hash, name, scope, user, createdAt, expiresAt = 1 }: UntypedObject): boolean {
  return (
    [hash, name].every(isText) &&
    /^[0-9a-f]{64}$/.test(hash as string) &&
    SCOPES.some((known) => known === scope) &&
    [createdAt, expiresAt].every(isCount) &&
    (user === undefined || (isObject(user) && isText(user.id) && (user.replacedAt === 0 || isCount(user.replacedAt))))
  );
}

function isAccessChange({ key, at, action, actor = '', token = '', policy = '' }: UntypedObject): boolean {
  return (
    [key, at].every(isCount) && [actor, token, policy].every(isText) && ACCESS_ACTIONS.some((known) => known === action)
  );
}

function isItem(item: UntypedObject): boolean {
  const { attributes = [], provenance = { marks: [] } } = item;
  return (
    [item.key, item.parent ?? 1, item.position, item.version, item.createdAt, item.updatedAt].every(isCount) &&
    [item.kind, item.type, item.name].every(isText) &&
    isText(item.id) &&
    keyOfId(item.id) === item.key &&
    isObject(item.given) &&
    isListOf(item.unverified ?? [], isText) &&
    isAttributes(attributes) &&
    isProvenance(provenance)
  );
}
