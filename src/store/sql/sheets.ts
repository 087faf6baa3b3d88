import { sql } from 'kysely';
import type { Item } from '../../model/item.js';
import type { Entry, Place } from '../repository.js';
import type { Dialect, Rows, Sql } from './dialect.js';
import { crossed, fromSql, itemWithKey } from './expressions.js';
import { LazyItem } from './lazy-item.js';
import { unpackItem } from './packed.js';

// A sheet is many items in one text. Drivers take longer over each row and column than over all their bytes.

export type Sheet = string | Buffer | null;
export type Unpack = (record: string, held: string | null, isBytes: boolean) => Item;

export const lazily: Unpack = (record, held, isBytes) => new LazyItem(record, held, isBytes);
export const plainly: Unpack = unpackItem;

/** JSON holds no tab but an escaped one. */
const BREAK = '\t';
const PARTS_OF_ENTRY = 3;

/** The item with `key` for each of the rows, in their order. `place` is a number, or a JSON list of text and number. */
export function sheetSql(dialect: Dialect, rows: Rows, key: Sql, place: Sql): Sql {
  const parts = [place, sql`shown.record`, sql`coalesce(cast(shown.held as text), '')`];
  return sql`select ${dialect.joinTexts(parts, BREAK)} ${fromSql(crossed(rows, itemWithKey(dialect, 'shown', key)))}`;
}

export function entriesOf(sheet: Sheet | undefined, unpack: Unpack): Entry[] {
  if (!sheet) return [];
  const isBytes = typeof sheet !== 'string' && unpack === lazily;
  const parts = sheet.toString(isBytes ? 'latin1' : 'utf8').split(BREAK);
  const entries: Entry[] = [];
  for (let at = 0; at < parts.length; at += PARTS_OF_ENTRY) {
    const item = unpack(parts[at + 1] as string, parts[at + 2] || null, isBytes);
    entries.push({ item, place: placeOf(parts[at] as string, isBytes) });
  }
  return entries;
}

function placeOf(part: string, isBytes: boolean): Place {
  if (!part.startsWith('[')) return { text: '', number: Number(part) };
  const [text, number] = JSON.parse(isBytes ? Buffer.from(part, 'latin1').toString() : part);
  return { text, number };
}
