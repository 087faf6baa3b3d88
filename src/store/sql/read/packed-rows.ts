import { sql } from 'kysely';
import type { Item } from '../../../model/item/item.js';
import type { Entry, Place } from '../../repository.js';
import type { Dialect, Rows, Sql } from '../dialect.js';
import { crossed, fromSql, itemWithKey } from '../expressions.js';
import { unpackItem } from '../layout/packed-item.js';
import { LazyItem } from './lazy-item.js';

// A sheet is many items in one text. Drivers take longer over each row and column than over all their bytes.

export type Sheet = string | Buffer | null;
export type Unpack = (record: string, held: string | null, bytes?: Buffer, offset?: number) => Item;

export const lazily: Unpack = (record, held, bytes, offset) => new LazyItem(record, held, bytes, offset);
export const plainly: Unpack = unpackItem;

/** JSON holds no tab but an escaped one. */
const BREAK = '\t';

/** The item with `key` for each of the rows, in their order. `place` is a number, or a JSON list of text and number. */
export function sheetSql(dialect: Dialect, rows: Rows, key: Sql, place: Sql): Sql {
  const parts = [place, sql`shown.record`, sql`coalesce(cast(shown.held as text), '')`];
  return sql`select ${dialect.joinTexts(parts, BREAK)} ${fromSql(crossed(rows, itemWithKey(dialect, 'shown', key)))}`;
}

export function entriesOf(sheet: Sheet | undefined, unpack: Unpack): Entry[] {
  if (!sheet) return [];
  const bytes = typeof sheet !== 'string' && unpack === lazily ? sheet : undefined;
  const text = sheet.toString(bytes ? 'latin1' : 'utf8');
  const entries: Entry[] = [];
  for (let start = 0; start < text.length; ) {
    const record = text.indexOf(BREAK, start) + 1;
    const held = text.indexOf(BREAK, record) + 1;
    const next = text.indexOf(BREAK, held) + 1 || text.length + 1;
    const item = unpack(text.slice(record, held - 1), text.slice(held, next - 1) || null, bytes, record);
    entries.push({ item, place: placeOf(text.slice(start, record - 1), bytes !== undefined) });
    start = next;
  }
  return entries;
}

function placeOf(part: string, isBytes: boolean): Place {
  if (!part.startsWith('[')) return { text: '', number: Number(part) };
  const [text, number] = JSON.parse(isBytes ? Buffer.from(part, 'latin1').toString() : part);
  return { text, number };
}
